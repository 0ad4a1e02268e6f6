"""The partner and the diagrams take turns on a call that the first slice has not answered.

The partner's time earns the diagrams theirs. Their stages call the run's referee at every look,
and the partner's slices run inside it, so one Python thread does for both.
"""

from __future__ import annotations

import time

from .._base.errors import LimitExceeded
from .._base.fields import dataclass
from .._running.ordered import OrderedFormula
from .._running.ordered_cdcl import OrderedCdcl
from .._running.run import Run
from . import effort
from .analysis import Analysis, Model, Refutation
from .contents import Contents
from .slices import Slices


@dataclass
class Account:
    """How the diagrams have fared, over all calls. All in seconds."""

    wasted: float = 0  # by them, since their last answer
    advance: float = 0  # what their next try gets before it is earned
    waited: float = 0  # by them, since the last answer or try; it adds up over limited calls

    @property
    def share(self) -> float:
        return max(effort.LEAST_SHARE, 1 / (1 + self.wasted / effort.HALVING_WASTE))

    def head_start(self, literals: int) -> float:
        added = min(effort.HEAD_START_PER_WASTE * self.wasted, effort.MAX_ADDED_HEAD_START)
        return effort.HEAD_START + effort.HEAD_START_PER_LITERAL * literals + added


class _Ended(Exception):
    """A CDCL solver has answered, or the call's limits are reached."""

    def __init__(self, status: Refutation | Model | bool | None) -> None:
        self.status = status


class _Referee:
    def __init__(self, run: Run, slices: Slices, account: Account, has_spare_thread: bool) -> None:
        self._run, self._slices, self._account = run, slices, account
        self._has_spare_thread = has_spare_thread
        self._credit = account.share * account.waited + account.advance
        account.waited, account.advance = 0, account.advance / 2
        self.spent = 0.0
        self._last_look = self._job_seen = time.monotonic()
        self._job: object = None
        self.ordered: OrderedCdcl | None = None
        self._variables: set[int] = set()

    def __call__(self) -> None:
        now, jobs = time.monotonic(), self._run.jobs
        self._charge(now - self._last_look)
        if self._slices.limits.is_stopped:
            raise _Ended(None)
        if self._has_spare_thread:
            self._look_at_ordered(0)
        if (job := jobs[0] if jobs else None) is not self._job:
            self._job, self._job_seen = job, now
        # A job that ends during a slice waits for it, so only an old one gets a slice alongside.
        is_old = job is not None and now - self._job_seen > self._slices.last_seconds
        is_idle = self._has_spare_thread and not self._slices.goes_on_by_itself
        if self._credit < 0:
            self._rest()
        elif (is_old or self._slices.has_ended_aside) and is_idle and not self._slices.is_over:
            self._give_slice(is_alone=False)
            self._charge(effort.PRICE_ALONGSIDE * self._slices.last_seconds)
        self._last_look = time.monotonic()

    def offer(self, guess: list[int]) -> None:
        if (status := self._slices.follow(guess)) is not None:
            self._account.wasted = 0
            raise _Ended(status)

    def enter(self, variables: set[int], formula: OrderedFormula) -> None:
        """Its solver has the spare thread, or else as much time as the partner."""
        self.ordered, self._run.referee = OrderedCdcl(self._run, None, formula), None
        self._variables = variables
        self.ordered.start()
        self._run.referee = self
        if not self._has_spare_thread:
            self._look_at_ordered(effort.SLICE_SECONDS)

    def _look_at_ordered(self, seconds: float) -> None:
        if not ((ordered := self.ordered) and ordered.child.is_running):
            return
        if not self._has_spare_thread:
            ordered.child.pause(False)
        if answer := ordered.poll(seconds):
            plan, literals = (
                f"cdcl: {ordered}",
                [x for x in answer.literals if abs(x) in self._variables],
            )
            if answer.satisfiable:
                raise _Ended(Model(plan, literals))
            raise _Ended(Refutation(plan, list(dict.fromkeys(literals)), None))
        if ordered.child.memory() > self._run.memory:
            ordered.stop()
        elif not self._has_spare_thread:
            ordered.child.pause(True)

    def _charge(self, seconds: float) -> None:
        self._credit -= seconds
        self.spent += seconds
        self._account.wasted += seconds  # until they answer

    def _give_slice(self, is_alone: bool = True) -> None:
        if self._slices.is_over:
            raise _Ended(None)
        has_ordered = bool(self.ordered and self.ordered.child.is_running)
        if (status := self._slices.run_next(is_alone and not has_ordered)) is not None:
            raise _Ended(status)
        turn = 0 if self._has_spare_thread else self._slices.last_seconds
        while has_ordered and turn >= 0 and not self._slices.limits.is_stopped:
            self._look_at_ordered(min(turn, effort.SLICE_SECONDS))
            turn -= effort.SLICE_SECONDS
        self._credit += self._account.share * self._slices.last_seconds

    def _rest(self) -> None:
        for job in self._run.jobs:
            job.pause(True)
        while self._credit < 0:
            self._give_slice()
        for job in self._run.jobs:
            job.pause(False)


def take_turns(
    slices: Slices,
    analysis: Analysis,
    contents: Contents,
    account: Account,
    threads: int,
    memory: int,
) -> Refutation | Model | bool | None:
    """What the diagrams have found, or else the partner's status. None leaves the call open."""
    while account.waited < account.head_start(len(analysis.clauses.literals)):
        if slices.is_over:
            return None
        if (status := slices.run_next()) is not None:
            account.waited = 0
            return status
        account.waited += slices.last_seconds
    run = Run(max(1, threads - 1), memory_limit=memory)
    run.referee = referee = _Referee(run, slices, account, threads > 1)
    try:
        found = analysis.decide(
            run, slices.assumed, referee.offer, contents.constraints(), referee.enter
        )
    except _Ended as ended:
        return ended.status
    except (LimitExceeded, MemoryError):
        return None
    finally:
        run.referee = None
        if referee.ordered:
            referee.ordered.stop()
        while run.jobs:
            run.drop(run.jobs[-1])
    account.advance = min(effort.ADVANCE * referee.spent, effort.MAX_ADVANCE)
    return found
