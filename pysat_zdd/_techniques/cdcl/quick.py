"""A first try in this process, which spares an easy formula all the rest."""

from __future__ import annotations

from ..._problem.question import Answer, Question
from ..._pysat.names import QUICKEST
from .. import effort
from .search import Request, briefly


def quick_answer(question: Question) -> Answer | None:
    literals = len(question.formula.literals)
    # Not every solver keeps to a budget.
    if literals > effort.QUICK_LITERALS or question.solver not in (None, QUICKEST):
        return None
    question.run.check()
    request = Request(
        QUICKEST, question.formula, question.given.variables, len(question.assumptions)
    )
    try:
        found = briefly(request, effort.QUICK_WORK // (literals + 1000))
    except MemoryError:
        return None
    # PySAT never frees a proof's stream, so only workers get one.
    if not found or (found.model is None and question.needs_proof):
        return None
    line = f"{QUICKEST}: {'un' * (found.model is None)}satisfiable"
    plan, formula = f"cdcl: {QUICKEST}", question.formula
    return Answer(found.model, "cdcl", plan, lambda record: record.note(line), found.core, formula)
