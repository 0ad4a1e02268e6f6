"""The part of `dataclasses` that private classes use, without generated code.

The standard module compiles methods for each class. For ours that took longer than importing PySAT.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

__all__ = ["dataclass", "field", "replace"]

if TYPE_CHECKING:
    from dataclasses import dataclass, field, replace
else:
    _REQUIRED = object()

    class field:
        def __init__(self, default=_REQUIRED, default_factory=None, kw_only=False):
            self.default, self.factory, self.kw_only = default, default_factory, kw_only

    def _init(self, *given, **named):
        cls = type(self)
        values = cls._defaults | named
        values.update(zip(cls._positional, given, strict=False))
        for name, factory in cls._factories:
            if name not in values:
                values[name] = factory()
        if values.keys() != cls._fields.keys() or len(given) > len(cls._positional):
            raise TypeError(f"{cls.__name__} has the fields {', '.join(cls._fields)}")
        vars(self).update(values)

    def _values(self):
        return {name: getattr(self, name) for name in self._fields}

    def _equals(self, other):
        return _values(self) == _values(other) if type(other) is type(self) else NotImplemented

    def _repr(self):
        return f"{type(self).__name__}({_values(self)})"

    def _refuse(self, name, _):
        raise AttributeError(f"{type(self).__name__} is frozen: can't set {name}")

    def dataclass(cls=None, *, frozen=False, eq=True, kw_only=False):
        if cls is None:
            return lambda cls: dataclass(cls, frozen=frozen, eq=eq, kw_only=kw_only)
        fields = dict(getattr(cls, "_fields", {}))
        for name, kind in cls.__annotations__.items():
            if not kind.startswith("ClassVar"):
                value = vars(cls).get(name, _REQUIRED)
                fields[name] = value if isinstance(value, field) else field(value, None, kw_only)
        cls._fields, each = fields, fields.items()
        cls._positional = [name for name, it in each if not it.kw_only]
        cls._defaults = {name: it.default for name, it in each if it.default is not _REQUIRED}
        cls._factories = [(name, it.factory) for name, it in each if it.factory]
        cls.__init__ = _init
        if eq:
            cls.__eq__, cls.__repr__, cls.__hash__ = _equals, _repr, None
        if frozen:
            cls.__setattr__ = _refuse
        return cls

    def replace(instance, /, **changes):
        return type(instance)(**_values(instance) | changes)
