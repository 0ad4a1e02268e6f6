"""Opens the pickles of release 0.1, which name classes of private modules."""

from __future__ import annotations

import sys
import types
from typing import Any

_NAMED_CLASSES = {"_flat": "Flat", "_reduction": "Reduction", "_stats": "PendingStats"}


def provide_named_classes(package: str) -> None:
    """Each is a bare holder of attributes, which lasts until `upgrade` has read it."""
    for name, its_class in _NAMED_CLASSES.items():
        module = sys.modules[f"{package}.{name}"] = types.ModuleType(f"{package}.{name}")
        setattr(module, its_class, type(its_class, (), {}))


def upgrade(state: Any) -> dict[str, Any]:
    """The state of a Result, a Residual or a ClauseSet, as it is stored now."""
    from .pickles import pack, pack_formula  # every worker process imports this module

    if isinstance(state, tuple):
        return {"diagram": pack(state[1]["_diagram"]), "node_count": state[1]["_node_count"]}
    pending = state["_pending"]
    upgraded: dict[str, Any] = dict(state)
    upgraded["_pending"] = pending.known, pack_formula(pending.before), pack_formula(pending.after)
    if reduction := state.get("_reduction"):
        upgraded["_reduction"] = {
            "formula": pack_formula(reduction.formula),
            "trail": pack(reduction.trail),
            "eliminated": pack(reduction.eliminated),
            "is_refuted": reduction.is_refuted,
            "highest_frozen": 0,
        }
    return upgraded
