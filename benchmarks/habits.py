"""One roster, written in habits that are drawn at random. The contracts just meet the demand."""

import random
from collections.abc import Callable, Sequence
from functools import partial
from itertools import combinations, product

from pysat.card import CardEnc, EncType
from pysat.formula import CNF, IDPool
from pysat.pb import PBEnc

Bound = tuple[frozenset[int], int]  # at most so many of these literals
ENCODINGS = ("seqcounter", "sortnetwrk", "cardnetwrk", "totalizer", "mtotalizer", "kmtotalizer")


class Program:
    def __init__(self, rng: random.Random) -> None:
        self.cnf, self.pool, self.bounds = CNF(), IDPool(), list[Bound]()
        counters: dict[str, Callable[[list[int], int], None]] = {
            **{name: partial(self._by_pysat, name) for name in ENCODINGS},
            "PBEnc": self._by_weights,
            "own counter": self._own_counter,
            "own totalizer": self._own_totalizer,
        }
        self.habits = {
            "contracts": rng.choice(list(counters)),
            "covers": rng.choice(list(counters)),
            "one shift": rng.choice(["pairwise", "ladder", "seqcounter", "commander"]),
            "works": rng.choice(["no helper", "implied", "defined"]),
            "numbers": rng.choice(["beforehand", "on first use"]),
            "order": rng.choice(["by nurse", "by kind of rule"]),
        }
        self._counters = counters

    def at_most(self, kind: str, literals: list[int], most: int) -> None:
        self.bounds.append((frozenset(literals), most))
        self._counters[self.habits[kind]](literals, most)

    def at_most_one(self, literals: list[int]) -> None:
        if self.habits["one shift"] != "commander":
            return self._by_pysat(self.habits["one shift"], literals, 1)
        commander, last = self.pool.id(), literals[-1]
        self.cnf.extend([-a, -b] for a, b in combinations(literals[:-1], 2))
        self.cnf.extend([*([-x, commander] for x in literals[:-1]), [-commander, -last]])

    def _by_pysat(self, name: str, literals: list[int], most: int) -> None:
        encoding = getattr(EncType, name)
        self.cnf.extend(CardEnc.atmost(literals, most, vpool=self.pool, encoding=encoding))

    def _by_weights(self, literals: list[int], most: int) -> None:
        self.cnf.extend(PBEnc.leq(literals, [1] * len(literals), most, vpool=self.pool))

    def _own_counter(self, literals: list[int], most: int) -> None:
        before: list[int] = []
        for x in literals:
            now = [self.pool.id() for _ in range(min(len(before) + 1, most))]
            self.cnf.append([-x, now[0]])
            self.cnf.extend([-a, b] for a, b in zip(before, now, strict=False))
            self.cnf.extend([-x, -a, *now[i : i + 1]] for i, a in enumerate(before, 1))
            before = now

    def _own_totalizer(self, literals: list[int], most: int) -> None:
        def total(part: list[int]) -> list[int]:
            if len(part) == 1:
                return part
            left, right = total(part[: len(part) // 2]), total(part[len(part) // 2 :])
            outputs = [self.pool.id() for _ in part]
            for i, j in product(range(len(left) + 1), range(len(right) + 1)):
                if true := left[i - 1 : i] + right[j - 1 : j]:
                    self.cnf.append([*(-x for x in true), outputs[i + j - 1]])
            return outputs

        self.cnf.append([-total(literals)[most]])


def roster(seed: int, nurses: int, days: int, needed: Sequence[int], short: int) -> Program:
    """There is a model unless the last nurse works `short` days less."""
    program, shifts = Program(random.Random(seed)), range(len(needed))
    cnf, pool, habits = program.cnf, program.pool, program.habits
    if habits["numbers"] == "beforehand":
        for key in product(range(nurses), range(days), [*shifts, "works"]):
            pool.id(key)

    def one_day(nurse: int, day: int) -> None:
        own = [pool.id((nurse, day, shift)) for shift in shifts]
        program.at_most_one(own)
        if habits["works"] != "no helper":
            cnf.extend([-x, pool.id((nurse, day, "works"))] for x in own)
        if habits["works"] == "defined":
            cnf.append([-pool.id((nurse, day, "works")), *own])

    def contract(nurse: int) -> None:
        kinds = shifts if habits["works"] == "no helper" else ["works"]
        counted = [pool.id((nurse, day, kind)) for day in range(days) for kind in kinds]
        most = days * sum(needed) // nurses - short * (nurse == nurses - 1)
        program.at_most("contracts", counted, most)

    for nurse in range(nurses):
        for day in range(days):
            one_day(nurse, day)
        if habits["order"] == "by nurse":
            contract(nurse)
    for day, shift in product(range(days), shifts):
        absent = [-pool.id((nurse, day, shift)) for nurse in range(nurses)]
        program.at_most("covers", absent, nurses - needed[shift])
    for nurse in range(nurses * (habits["order"] != "by nurse")):
        contract(nurse)
    return program
