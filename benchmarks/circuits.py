"""The suite about circuits."""

import re
import shutil
from functools import partial
from pathlib import Path
from typing import Any

import cnfgen

from .bench import Bench, Figures, seconds, spec
from .formulas import Clauses, listed
from .miters import commuted_product, regrouped_sum

FAMILIES = ("mult-miter", "hwb", "hwmc", "adder-miter")
# Their proofs take tens of megabytes at most.
PROVED = ("u-c6288", "6s166", "hwb-n20", "product-7", "sum")


def shuffled(clauses: Clauses) -> Clauses:
    return listed(cnfgen.CNF(clauses))


def miters(bench: Bench) -> list[Path]:
    files = [file for it in FAMILIES for file in bench.formulas.folder(f"competition/{it}")]
    made = {f"product-{bits}": commuted_product(bits) for bits in (7, 9, 12)}
    for name, clauses in {**made, "sum-64": regrouped_sum(64)}.items():
        files.append(bench.formulas.generated(name, partial(shuffled, clauses), False))
    faulty = partial(shuffled, commuted_product(9, faulty=400))
    return [*files, bench.formulas.generated("product-9-faulty", faulty, True)]


def method_of(run: Figures) -> str:
    found = re.search(r"by [a-z ]+$|as functions", run.get("plan", ""))
    return found[0] if found else str(run.get("plan", "-"))


def circuits(bench: Bench) -> None:
    limit = bench.time_limit
    proof = bench.scratch / "proof.lrat"
    rows: list[list[Any]] = [["formula", "`solve`", "`bdd`", "Kissat", "plan of `bdd`"]]
    proofs: list[list[Any]] = [["formula", "seconds", "MB of LRAT", "`cake_lpr` verifies"]]
    for file in miters(bench):
        bench.time_limit = limit / 2
        auto, alone = bench.compare(spec("solve", file), spec("solve", file, engine="bdd"))
        (kissat,) = bench.compare(spec("cdcl", file, name="kissat404"), repeat=1)
        rows.append([file.stem, *map(seconds, (auto, alone, kissat)), method_of(alone)])
        if file.stem.startswith(PROVED):
            bench.time_limit = 6 * limit
            run = bench.once(spec("solve", file, engine="bdd", proof=str(proof)))
            proofs.append([file.stem, seconds(run), f"{run.get('proof_bytes', 0) / 1e6:.1f}"])
            if "proof_bytes" in run and shutil.which("cake_lpr"):
                check = spec("program", file, command=["cake_lpr", str(file), str(proof)])
                proofs[-1].append(bench.once(check).get("verified", "-"))
    bench.tables["circuits"], bench.tables["circuit-proofs"] = rows, proofs


SUITES = {circuits.__name__: circuits}
