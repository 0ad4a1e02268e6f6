"""Puts together the networks that native/interface/networks.h describes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from .._base.flat import Ints, ints
from .._schedule.run import Run

_ONE, _ZERO, _PRODUCT = 0, 1, 0


def no_model() -> Ints:
    return ints([_PRODUCT, _ZERO, _ONE])


def free(variable: int) -> Ints:
    return ints([variable, _ONE, _ONE])


def true(variable: int) -> Ints:
    return ints([variable, _ZERO, _ONE])


def variables_of(network: Ints) -> set[int]:
    return set(network[::3]) - {_PRODUCT}


def product(networks: Iterable[Ints]) -> Ints:
    """In pairs, which keeps the numbers short."""
    whole, roots = ints([_PRODUCT, _ONE, _ONE]), [1]
    for network in networks:
        whole += network
        roots.append(len(whole) // 3)
    for first in range(0, 2 * len(roots) - 2, 2):
        roots.append(place := len(whole) // 3 + 1)
        whole.extend([_PRODUCT, 1 + place - roots[first], 1 + place - roots[first + 1]])
    return whole


def of_models(run: Run, variables: Sequence[int], models: Iterable[bytes]) -> Ints:
    """There is one at least. Models share their common beginnings, and equal sets of endings."""
    network = ints([_PRODUCT, _ONE, _ONE])
    places = dict.fromkeys(sorted(models), 1)  # for what may follow each beginning
    for variable in reversed(variables):
        run.check()
        sides: dict[bytes, list[int]] = {}
        for beginning, place in places.items():
            sides.setdefault(beginning[:-1], [0, 0])[beginning[-1]] = place
        written: dict[tuple[int, ...], int] = {}
        for pair in dict.fromkeys(map(tuple, sides.values())):
            written[pair] = place = len(network) // 3 + 1
            network.extend([variable, *(1 + place - it if it else _ZERO for it in pair)])
        places = {beginning: written[tuple(pair)] for beginning, pair in sides.items()}
    return network
