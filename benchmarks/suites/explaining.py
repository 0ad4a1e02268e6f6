"""`explain` beside PySAT's MUSX."""

from ..bench import OURS, Bench, Spec, Table, is_solved, peer, seconds
from ..measure.clock import UNSOLVED
from ..report import ranking

ROSTERS = {"roster_three_shifts": {}, "nurse_tight": {"short": 1}}
ROSTER_SECONDS = 20


def conflicts(bench: Bench) -> None:
    rows: Table = [["roster", "rules", "in the conflict", "minimal", "seconds", "MUSX"]]
    for name, variant in ROSTERS.items():
        ours, theirs = (
            bench.once(
                Spec(f"explaining.{tool}", f"problems.{name}", False, variant, ROSTER_SECONDS)
            )
            for tool in ("explain", "musx")
        )
        found = (ours.get(key, "-") for key in ("rules", "conflict", "is_minimal"))
        rows.append([name, *found, seconds(ours), seconds(theirs)])
    bench.tables["conflicts"] = rows


def clause_conflicts(bench: Bench) -> None:
    files = [it for it in bench.files("classics") + bench.files("industrial") if it.answer is False]
    if not files:
        return
    runs = bench.race(
        [
            {
                OURS: Spec("explaining.explain", it.path, False, limit=11),
                "MUSX": peer("explaining.musx", it.path, False),
            }
            for it in files
        ]
    )
    runs[OURS] = [it if is_solved(it) and it["is_minimal"] else UNSOLVED for it in runs[OURS]]
    bench.tables["clause_conflicts"] = ranking(runs)


SUITES = conflicts, clause_conflicts
