"""A minimal set of groups that can't hold together, by trying to leave out each in turn.

A refutation drops all the groups that it has not used. A model shows that the group which was left
out is needed, and its neighbours often show the same of others (Marques-Silva and Lynce, 2011).
"""

from __future__ import annotations

import time
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from .._base.errors import Error, LimitExceeded
from .._base.fields import replace
from .._base.flat import ints
from .._binding.arguments import Prove
from .._binding.jobs import Status
from .._calls import names
from .._problem.decision import Decision
from .._problem.groups import HARD, Groups
from .._problem.question import Answer, Question
from .._pysat.cdcl import Cdcl
from .._pysat.names import KEEPS_PHASES, MINISAT
from .._schedule.log import log
from .._schedule.run import Run
from . import effort
from .hard_call import HardCalls
from .slices import Limits, Slices


class Switchboard:
    """A CDCL solver in which each group holds only while its selector does. The selectors follow
    the other variables, by the groups' places."""

    def __init__(self, groups: Groups, name: str, places: Iterable[int]) -> None:
        self._groups, self.solver = groups, Cdcl.named(name)
        self.solver.load(groups.each[HARD].all_clauses())
        each, first = groups.each, groups.variables
        self.solver.load([*it, -first - i] for i in places for it in each[i].all_clauses())

    @property
    def propagations(self) -> int:
        return self.solver.counts()["propagations"]

    def on(self, places: Iterable[int]) -> list[int]:
        return list(map(self._groups.variables.__add__, places))

    def fix(self, places: Iterable[int], is_on: bool) -> None:
        self.solver.load([x if is_on else -x] for x in self.on(places))

    def core(self) -> set[int]:
        first = self._groups.variables
        return {x - first for x in self.solver.answer(False) or () if x > first}


class Shrinking:
    def __init__(self, run: Run, groups: Groups) -> None:
        self._run, self._groups = run, groups
        self._open = dict.fromkeys(range(1, len(groups.each)))  # neither needed nor dropped so far
        self._needed: set[int] = set()
        self._partner = Switchboard(groups, MINISAT, self._open)
        self._mender: Switchboard | None = None
        self._hard_calls = HardCalls(frozenset(names.SOLVING), False, run.threads, run.memory)
        self.is_refuted = self._was_hard = self._had_model = False
        self.argument: Prove | None = None  # against just the conflict, if one has been found

    @property
    def conflict(self) -> list[int]:
        return sorted([*self._needed, *self._open])

    @cached_property
    def _literals(self) -> int:
        return sum(len(it) for group in self._groups.each for it in group.all_clauses())

    def model_of_all(self) -> list[int] | None:
        """This comes first. Without a model there is a conflict from here on."""
        model = self._ask(None)
        self.is_refuted = model is None
        return model

    def shrink(self) -> None:
        """It raises at a limit, and leaves the smallest conflict that it has."""
        while self._open:
            left_out, before = next(reversed(self._open)), self._partner.propagations
            if (model := self._ask(left_out)) is None:
                continue
            self._keep(left_out)
            work = self._partner.propagations - before
            self._rotate(left_out, model, work // effort.PROPAGATIONS_PER_DETOUR)
            if self._was_hard:
                self._mend(model)

    def _keep(self, place: int) -> None:
        del self._open[place]
        self._needed.add(place)
        self._partner.fix([place], True)

    def _keep_only(self, used: set[int]) -> None:
        dropped = [it for it in self._open if it not in used]
        for place in dropped:
            del self._open[place]
        self._partner.fix(dropped, False)
        log("a conflict of %d groups", len(self._open) + len(self._needed))

    def _ask(self, left_out: int | None) -> list[int] | None:
        """A model of the conflict without that group. If there is none, the conflict shrinks."""
        self._run.check()
        partner, others = self._partner, [it for it in self._open if it != left_out]
        hint = self._falsifying(left_out) if self._had_model else []
        assumed, answer = hint + partner.on(others), None
        status = partner.solver.search(assumed, effort.FIRST_CONFLICTS, effort.INLINE_PROPAGATIONS)
        if status is None:
            limits = Limits(deadline=time.monotonic() + self._run.time_left())
            slices = Slices(partner.solver, assumed, limits, self._literals)
            try:
                answer = self._race(slices, others)
            finally:
                slices.stop()
            status = slices.status
        self._was_hard, self._had_model = bool(answer), bool(status)
        if status:
            return partner.solver.answer(True)
        if status is False:
            # A core that rests on the hint says only that the group follows from the others.
            is_own = set(hint).isdisjoint(partner.solver.answer(False) or ())
            self.argument = None
            self._keep_only(partner.core() if is_own else set(others))
            return None
        if not answer:
            raise self._run.out_of_time()
        if answer.model is not None:
            return self._checked(answer.model, others)
        used = self._used_by(answer.task, others) if isinstance(answer.task, Prove) else None
        self.argument = answer.task if isinstance(answer.task, Prove) and used is not None else None
        self._keep_only(set(others) if used is None else used)
        return None

    def _falsifying(self, place: int | None) -> list[int]:
        """Any model of the conflict's other groups has these literals."""
        clauses = [] if place is None else list(self._groups.each[place].all_clauses())
        return [-x for x in clauses[0]] if len(clauses) == 1 else []

    def _race(self, slices: Slices, others: list[int]) -> Answer | None:
        """The other techniques get the groups without selectors, which would hide their meaning."""
        calls, answer = self._hard_calls, None
        if not calls.outlasts_head_start(slices, self._literals):
            return None
        run = Run(calls.threads, memory_limit=calls.memory)
        given = self._groups.stated(sorted([*self._needed, *others]))
        try:
            answer = calls.race(Decision(Question(run, given, ints(), calls.techniques)), slices)
        except (LimitExceeded, MemoryError):
            log("the partner goes on alone")
        is_blunt = answer and answer.model is None and not isinstance(answer.task, Prove)
        calls.wasted = calls.wasted + run.elapsed() if is_blunt or not answer else 0
        if not answer:
            calls.alone(slices)
        elif is_blunt:  # it names no group, where the partner's core may drop many
            calls.alone(slices, effort.PATIENCE_FOR_GROUPS * run.elapsed())
        return answer

    def _checked(self, values: Sequence[int], others: list[int]) -> list[int]:
        true = set(values)
        model = [it if it in true else -it for it in range(1, self._groups.variables + 1)]
        true.update(model)
        groups = map(self._groups.each.__getitem__, (HARD, *self._needed, *others))
        if any(true.isdisjoint(it) for group in groups for it in group.all_clauses()):
            raise Error("internal error: the model found does not hold")
        return model

    @cached_property
    def _owners(self) -> dict[frozenset[int], list[int]]:
        owners = defaultdict(list)
        for place, group in enumerate(self._groups.each):
            for clause in group.all_clauses():
                owners[frozenset(clause)].append(place)
        return owners

    def _used_by(self, task: Prove, others: list[int]) -> set[int] | None:
        """The groups behind an argument's clauses. None if one is not seen to follow from any."""
        outcome = self._run.execute(replace(task, wants_core=True, threads=1), silent=True)
        if outcome.status != Status.REFUTED:
            return None
        used, allowed, partner = {HARD, *self._needed}, set(others), self._partner
        for clause in outcome.core:
            owners = self._owners.get(frozenset(clause), ())
            if not used.isdisjoint(owners):
                continue
            if owner := next((it for it in owners if it in allowed), None):
                used.add(owner)
                continue
            # Unit clauses have shortened it.
            self._run.check()
            opposite = [-x for x in clause]
            if partner.solver.search(partner.on(others) + opposite, 1) is not False:
                return None
            used |= partner.core()
        return used

    @cached_property
    def _occurrences(self) -> dict[int, list[tuple[int, list[int]]]]:
        occurrences = defaultdict(list)
        for place in (HARD, *self.conflict):
            for clause in self._groups.each[place].all_clauses():
                for literal in clause:
                    occurrences[literal].append((place, clause))
        return occurrences

    def _rotate(self, place: int, model: list[int], detours: int) -> None:
        """One flip may mend the group that is false, and break just one other. The way to an open
        group may lead through so many that are needed (Wieringa, 2012)."""
        true, entered, detours_left = set(model), set(), detours
        trail = [(self._flips(place, true), 0)]
        while trail and self._open:
            if not (literal := next(trail[-1][0], 0)):
                if flipped := trail.pop()[1]:
                    true ^= {flipped, -flipped}
                continue
            true ^= {literal, -literal}
            other = self._only_broken(-literal, true)
            if other in self._open:
                self._keep(other)
                detours_left = detours
            elif other in self._needed and detours_left and (other, literal) not in entered:
                detours_left -= 1
            else:
                true ^= {literal, -literal}
                continue
            entered.add((other, literal))
            trail.append((self._flips(other, true), literal))

    def _only_broken(self, falsified: int, true: set[int]) -> int:
        """`HARD` unless it is a single group."""
        broken = {
            owner
            for owner, clause in self._occurrences[falsified]
            if true.isdisjoint(clause) and self._is_in_play(owner)
        }
        return broken.pop() if len(broken) == 1 else HARD

    def _is_in_play(self, place: int) -> bool:
        return place == HARD or place in self._open or place in self._needed

    def _flips(self, place: int, true: set[int]) -> Iterator[int]:
        """The literals that are in all of the group's false clauses."""
        false = [set(it) for it in self._groups.each[place].all_clauses() if true.isdisjoint(it)]
        return iter(sorted(set.intersection(*false)) if false else ())

    def _mend(self, model: list[int]) -> None:
        """A model that was hard to find is mostly a few moves away from one for another group."""
        self._mender = mender = self._mender or Switchboard(
            self._groups, KEEPS_PHASES, self.conflict
        )
        failures = 0
        for place in list(self._open):
            self._run.check()
            mender.solver.backend.set_phases(model[: self._groups.variables])
            assumed = mender.on(it for it in self.conflict if it != place)
            if mender.solver.search(assumed, effort.MENDING_CONFLICTS):
                model, failures = mender.solver.answer(True) or model, 0
                self._keep(place)
            elif (failures := failures + 1) == effort.MENDING_FAILURES:
                return
