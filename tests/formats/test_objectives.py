"""Files with an objective: WCNF in both forms, WCNF+, OPB with products, and WBO."""

import io
import itertools
import json
import math
import random
import signal
import subprocess
import sys
from fractions import Fraction

import pytest
from generators import all_costs, random_wcnf
from pysat.formula import WCNF, WCNFPlus
from test_spellings import WAYS_TO_SAVE

from pysat_zdd import DimacsError, count, minimize, read, read_dimacs

pytestmark = pytest.mark.filterwarnings("error")

NEW = "c two wishes\nh -1 -2 0\n3 1 0\n2 2 0\n"
MAXIMUM = "max: +3 x1 +2 x2 ;\n+1 x1 +1 x2 <= 1 ;\n"


@pytest.mark.parametrize("saved", WAYS_TO_SAVE)
@pytest.mark.parametrize(
    ("text", "cost"),
    [
        (NEW, 2),
        ("3 1 0\n2 2 0\nH -1 -2 0\n5 0\n0 -1 0\n", 7),
        ("p wcnf 2 3 10\n11 -1 -2 0\n3 1 0\n2\n2 0\n%\n0\n", 2),
        ("p wcnf 1 2\n9 1 0\n4 -1 0\n", 4),
        ("p wcnf 1 2 9\nh 1 0 8 -1 0\n", 8),
        ("p wcnf 1 2 9\n9 0\n8 -1 0\n", None),
        ("h 1 0\n9223372036854775807 -1 0\n9223372036854775807 -1 0\n", 2**64 - 2),
        ("h 1 0\n0.25 -1 0\n1/3 -1 0\n-1e+1 -1 0\n2.0 -1 0\n", Fraction(-89, 12)),
        ('c{"nhards": 0,\nc "nsofts": 2}\n1 1 0\n2 -1 0\n', 1),
        ("p wcnf+ 3 4 10\n10 1 2 3 <= 1\n1 1 0\n2 2 0\n3 3 0\n", 3),
        ("h w 2*1 3*2 >= 3\n1 -1 0\n4 -2 0\n", 4),
        (MAXIMUM, -3),
        ("min: ;\n+1 x1 >= 1 ;\n", 0),
        ("min: -5 x1 x2 +1 x1 +1 ~x3*x1 ;\n+1 x3 x2 = 0 ;\n", -3),
        ("* #variable= 2 #constraint= 2\nsoft: ;\n[2] +1 x1 +1 x2 = 1 ;\n[3] +1 x1 x2 >= 1 ;\n", 2),
        ("soft: 2 ;\n[2] +1 x1 >= 1 ;\n[ 3 ] -1 x1 >= 0 ;\n", None),
    ],
)
def test_spellings(text, cost, saved):
    assert minimize(read(io.BytesIO(saved(text)))).cost == cost


def test_a_name_tells_soft_clauses_from_plain_ones(tmp_path):
    for name in ("a.wcnf", "a.cnf"):
        (tmp_path / name).write_text("3 1 0\n2 -1 0\n")
    assert minimize(read(tmp_path / "a.wcnf")).cost == 2
    assert read(tmp_path / "a.cnf").clauses == [[3, 1], [2, -1]]
    with pytest.raises(DimacsError, match="WCNF"):
        read_dimacs(io.StringIO(NEW))


@pytest.mark.parametrize("form", ["mse22", "legacy"])
def test_what_pysat_writes(form):
    for seed in range(40):
        wcnf, text = random_wcnf(random.Random(seed), [1, 2, 0.5, 2**63]), io.StringIO()
        wcnf.topw, wcnf.hard = 2**70, [*wcnf.hard, [wcnf.nv, -wcnf.nv]]
        wcnf.to_fp(text, format=form)
        again = read(io.StringIO(text.getvalue()))
        assert type(again) is (WCNFPlus if wcnf.atms else WCNF)
        assert (again.hard, again.soft, again.wght) == (wcnf.hard, wcnf.soft, wcnf.wght)
        assert minimize(again).cost == min(all_costs(wcnf).values(), default=None)


def test_wbo_against_brute_force():
    holds = {">=": int.__ge__, "=": int.__eq__, "<=": int.__le__}
    for seed in range(150):
        rng = random.Random(seed)
        top, rows = rng.choice([4, 9, math.inf]), []
        for _ in range(rng.randint(1, 5)):
            factors = (rng.choices([1, 2, 3, 4, -1, -2], k=rng.randint(1, 3)) for _ in range(3))
            terms = [(rng.randint(-3, 3), it) for it in factors]
            rows.append(
                (rng.choice([None, 0, 1, 2, 5]), terms, rng.choice([*holds]), rng.randint(-2, 2))
            )
        text = f"* #variable= 4 #constraint= {len(rows)}\nsoft: {top} ;\n".replace("inf", "")
        for cost, terms, sense, bound in rows:
            words = (
                f"{w:+} " + " ".join(f"x{x}".replace("x-", "~x") for x in it) for w, it in terms
            )
            text += f"[{cost}] " * (cost is not None) + f"{' '.join(words)} {sense} {bound} ;\n"
        costs = {
            model: sum(
                math.inf if cost is None else cost
                for cost, terms, sense, bound in rows
                if not holds[sense](sum(w for w, it in terms if set(it) <= set(model)), bound)
            )
            for model in itertools.product(*((v, -v) for v in range(1, 5)))
        }
        allowed = [it for it in costs.values() if it < top]
        best = minimize(formula := read(io.StringIO(text)))
        assert best.cost == min(allowed, default=None) and count(formula) == len(allowed), text
        assert not best or costs[tuple(best.model)] == best.cost


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("h 1 0\n1,5 2 0\n", 2, "a weight"),
        ("h 1 0\n1/0 2 0\n", 2, "a weight"),
        ("h 1 0\n3 1 2\n4 1 0\n", 2, "lacks its final 0"),
        ("h 1 0\n0\n", 2, "lone 0"),
        ("h 1 0\n3\n", 2, "cut off"),
        ("h 1 0\n3 -1", 2, "cut off"),
        ("p wcnf 2 3 9\n9 1 0\n2 -1 0\n", 3, "cut off"),
        ("p wcnf+ 2 1 9\n3 1 2 <= 1\n", 2, "can't be soft"),
        ("h 1 0\n" + "9" * 100_001 + " 1 0\n", 2, "100,000 digits"),
        ("h 1 2 0\n1 1 2 <= 0\n", 2, "can't be soft"),
        ("[2] +1 x1 >= 1 ;\n", 1, "soft: ;"),
        ("soft: ;\n[2 +1 x1 >= 1 ;\n", 2, "']'"),
        ("soft: ;\nmin: +1 x1 ;\n", 2, "second objective"),
        ("min: x1 x2 ;\n", 1, "needs a coefficient"),
    ],
    ids=lambda it: str(it)[:20],
)
def test_errors_have_a_line_and_a_cause(text, line, cause):
    with pytest.raises(DimacsError, match=cause) as raised:
        read(io.StringIO(text))
    assert raised.value.line == line


def answer(output):
    return [line for line in output.splitlines() if not line.startswith("c ")]


def test_the_command(cli):
    code, out, _ = cli("solve -", NEW)
    assert (code, answer(out)) == (30, ["o 2", "s OPTIMUM FOUND", "v 10"])
    code, out, _ = cli("solve -", MAXIMUM)
    assert (code, answer(out)) == (30, ["o 3", "s OPTIMUM FOUND", "v x1 -x2"])
    assert answer(cli("solve -", "h 1 0\n-0.05 -1 0\n")[1])[0] == "o -0.05"
    code, out, _ = cli("solve - --assumptions 1,2", NEW)
    assert (code, answer(out)) == (20, ["s UNSATISFIABLE"])
    code, out, _ = cli("solve - --time-limit 0", NEW)
    assert (code, answer(out)) == (0, ["s UNKNOWN"])
    document = json.loads(cli("solve - --json", MAXIMUM)[1])
    assert (document["cost"], document["value"], document["model"]) == (-3, 3, [1, -2])
    assert cli("solve - --engine zdd", NEW)[0] == 2
    assert "soft clauses" in cli("count -", NEW)[2] and cli("stats -", NEW)[0] == 0


def test_the_commands_for_a_proof(cli):
    assert cli("solve - --proof best.lrat", MAXIMUM)[0] == 30
    assert cli("check - best.lrat --below 3", MAXIMUM)[:2] == (0, "s VERIFIED\n")
    assert cli("check - best.lrat --below 2", MAXIMUM)[0] == 1
    assert "--below" in cli("check - best.lrat", MAXIMUM)[1]
    assert cli("encode - --below 3 -o below.cnf", MAXIMUM)[0] == 0
    assert cli("check below.cnf best.lrat")[0] == 0


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_gets_the_best_model(tmp_path, ending):
    rng = random.Random(1)
    edges = [rng.sample(range(1, 201), 2) for _ in range(2000)]
    (tmp_path / "cut.wcnf").write_text("".join(f"1 {a} {b} 0\n1 -{a} -{b} 0\n" for a, b in edges))
    with subprocess.Popen(
        [sys.executable, "-m", "pysat_zdd", "solve", "cut.wcnf"],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        first = process.stdout.readline()
        process.send_signal(ending)
        *_, cost, status, values = answer(first + process.stdout.read())
    assert (process.returncode, status, len(values)) == (10, "s SATISFIABLE", 202)
    assert cost == f"o {sum(values[a + 1] == values[b + 1] for a, b in edges)}"
