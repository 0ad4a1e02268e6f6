"""One DRAT proof from the diagrams' refutations and the partner's steps.

The partner took the negation of each core for an input clause. So those are derived first: the
refutation is replayed, and each of its steps gets the core's negation added. That is done only on
demand, as the extension variables must lie above all that the clauses will ever have.
"""

from __future__ import annotations

import os
import tempfile
from collections import Counter
from collections.abc import Iterable, Iterator

from .._base.fields import replace
from .._binding.elimination import Reduce
from .._schedule.record import Record
from .._schedule.run import Run
from .hard_call import Refutation


def drat_lines(
    run: Run, refutations: list[Refutation], steps: list[str], core: list[int] | None, nv: int
) -> list[str]:
    """`steps` are the partner's. The proof ends with the core's negation, if there is a core."""
    # Its deletions go, as it takes clauses back in later calls without a word. So do its empty
    # clauses, which some write when only the assumptions have failed.
    steps = [step for step in steps if step.strip() != "0" and not step.startswith(("d", "c"))]
    lines: list[str] = []
    if refutations:
        nv = max([nv, *(abs(int(word)) for step in steps for word in step.split())])
    for refutation in refutations:
        ending = _negation(refutation.core)
        replayed, nv = _replay(run, refutation.task, nv) if refutation.task else ([], nv)
        lines += _weakened(replayed, ending)
        if not refutation.core:
            return lines
    return lines + steps + ([] if core is None else [_negation(core)])


def _negation(core: list[int]) -> str:
    return " ".join([*(str(-literal) for literal in core), "0"])


def _replay(run: Run, task: Reduce, nv: int) -> tuple[list[str], int]:
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "lemma.drat")
        if 0 not in (task.formula.ids or ()):  # which marks a clause that is not to be used
            task = replace(task, formula=replace(task.formula, ids=None))
        with Record(task.formula, nv, path, None, False, None) as record:
            run.require(run.execute(task, record))
            nv = record.commit(with_proof=True)["proof_variables"]
        with open(path) as file:
            return file.read().splitlines(), nv


def _weakened(steps: Iterable[str], ending: str) -> Iterator[str]:
    """Derives `ending`, and leaves all other clauses as they were."""
    alive: Counter[str] = Counter()
    for step in steps:
        words = step.split()[:-1]
        if not words:
            break
        is_deletion = words[0] == "d"
        clause = " ".join(sorted(words[is_deletion:]))
        if is_deletion and not alive[clause]:
            continue  # an input clause
        alive[clause] += -1 if is_deletion else 1
        yield " ".join([*words, ending])
    yield ending
    if ending != "0":
        yield from (f"d {clause} {ending}" for clause in alive.elements())
