"""Tools that find a minimal conflict."""

from typing import Any

from pysat.examples.musx import MUSX
from pysat.formula import WCNF

from pysat_zdd import LimitExceeded
from pysat_zdd import explain as our_explain

from .clock import UNSOLVED, Clock, Figures, formula

Clauses = list[list[int]]


def _rules(given: Any) -> tuple[dict[Any, Clauses], Clauses]:
    """Where a formula has no labels, each clause is a rule."""
    if not hasattr(given, "by_label"):
        return {place: [clause] for place, clause in enumerate(given.clauses)}, []
    rules = given.by_label()
    return rules, rules.pop(None, [])


def explain(clock: Clock, source: str, **variant: Any) -> Figures:
    """It has a second less than the limit, so that a conflict which is not minimal counts too."""
    rules, hard = _rules(formula(source, **variant))
    try:
        with clock.lenient():
            why = our_explain(rules, hard=hard, time_limit=clock.limit - 1)
    except LimitExceeded:
        return UNSOLVED
    found = {"rules": len(rules), "conflict": len(why.conflict or ()), "is_minimal": why.is_minimal}
    return found | {"answer": why.conflict is None, "last_line": str(why).splitlines()[-1]}


def musx(clock: Clock, source: str, **variant: Any) -> Figures:
    rules, hard = _rules(given := formula(source, **variant))
    wcnf = WCNF()
    wcnf.extend(hard)
    for selector, clauses in enumerate(rules.values(), given.nv + 1):
        wcnf.extend([*clause, -selector] for clause in clauses if clauses[1:])
        wcnf.append([selector] if clauses[1:] else clauses[0], weight=1)
    with clock, MUSX(wcnf, verbosity=0) as extractor:
        conflict = extractor.compute()
    return {"answer": conflict is None, "conflict": len(conflict or ())}
