"""Circuits for the tests."""

from collections.abc import Iterable
from itertools import product

Clauses = list[list[int]]


class Netlist:
    """Gates as clauses. The gate with the number `faulty` has one row of its table changed."""

    def __init__(self, faulty: int | None = None) -> None:
        self.clauses: Clauses = []
        self.nv, self.gates, self._faulty = 0, 0, faulty

    def inputs(self, count: int) -> list[int]:
        self.nv += count
        return list(range(self.nv - count + 1, self.nv + 1))

    def _is_faulty(self) -> bool:
        self.gates += 1
        return self.gates - 1 == self._faulty

    def both(self, a: int, b: int) -> int:
        if self._is_faulty():
            return -self.differ(a, b)
        (out,) = self.inputs(1)
        self.clauses += [[-out, a], [-out, b], [out, -a, -b]]
        return out

    def either(self, a: int, b: int) -> int:
        return -self.both(-a, -b)

    def differ(self, a: int, b: int) -> int:
        if self._is_faulty():
            return self.either(a, b)
        (out,) = self.inputs(1)
        self.clauses += [[-s * t * out, s * a, t * b] for s, t in product((1, -1), repeat=2)]
        return out

    def add(self, first: list[int], second: list[int]) -> list[int]:
        """By ripple carry, with the lowest bits first."""
        total: list[int] = []
        carry: list[int] = []
        for i in range(max(len(first), len(second))):
            bit, *others = first[i : i + 1] + second[i : i + 1] + carry
            carry = []
            for other in others:
                carry.append(self.both(bit, other))
                bit = self.differ(bit, other)
            total.append(bit)
            if len(carry) == 2:
                carry = [self.either(*carry)]
        return total + carry

    def multiply(self, first: list[int], second: list[int]) -> list[int]:
        """By shift and add."""
        total: list[int] = []
        for shift, bit in enumerate(second):
            total[shift:] = self.add(total[shift:], [self.both(bit, other) for other in first])
        return total

    def miter(self, first: Iterable[int], second: Iterable[int]) -> Clauses:
        differences = [self.differ(a, b) for a, b in zip(first, second, strict=True)]
        return [*self.clauses, differences]


def commuted_product(bits: int, faulty: int | None = None) -> Clauses:
    """a * b differs from b * a."""
    net = Netlist(faulty)
    a, b = net.inputs(bits), net.inputs(bits)
    return net.miter(net.multiply(a, b), net.multiply(b, a))


def regrouped_sum(bits: int) -> Clauses:
    """(a + b) + c differs from a + (b + c)."""
    net = Netlist()
    a, b, c = (net.inputs(bits) for _ in range(3))
    return net.miter(net.add(net.add(a, b), c), net.add(a, net.add(b, c)))
