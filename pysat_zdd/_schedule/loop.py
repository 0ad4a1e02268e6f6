"""The one loop. It gives each core to the technique that is furthest behind its share.

A timed loop charges seconds, and takes each result as it comes. A repeatable loop charges work, and
takes the results in the order that a single core would give. Its other cores only run ahead, so
its outcome depends neither on them nor on the machine.
"""

from __future__ import annotations

import contextlib
import math
from collections.abc import Callable, Coroutine, Iterable, Iterator
from typing import Any, TypeVar

from .._base.errors import Error, LimitExceeded
from .._binding.jobs import new_account
from . import effort
from .log import log
from .pieces import Piece, Place
from .run import Run
from .strands import Beginning, Player, Strand
from .technique import Failure, Row, Wait, warn_of
from .waiter import Waiter

B = TypeVar("B")
T = TypeVar("T")

Offer = tuple[Strand, Piece[Any]]


class Loop:
    """Leaving its `with` block stops all that is still at work."""

    def __init__(
        self,
        run: Run,
        table: Iterable[Row[B]],
        board: B,
        is_timed: bool = False,
        waiter: Waiter | None = None,
    ) -> None:
        self._run, self._is_timed = run, is_timed
        self._strands: list[Strand] = []  # in the order in which they have begun to wait
        for row in table:
            self._strands.append(Strand(Player(row), _played(run, row, board), piece=Beginning()))
        self._waiter = waiter or Waiter()
        uncounted = min(effort.UNCOUNTED_BYTES, int(effort.MOST_UNCOUNTED * run.memory))
        self._memory = run.memory - uncounted
        self._place = Place(run, self._waiter, new_account(self._memory))
        self._started = self._memory_seen = self._waiter.now()
        self._work = 0.0
        self._is_crowded = False  # then only one job at a time holds memory
        self._has_had_rivals = False  # whether jobs have ever held memory side by side
        self.setback: Error | None = None  # the first reason why something was given up

    def __enter__(self) -> Loop:
        return self

    def __exit__(self, *_: object) -> None:
        """What a signal raises has to wait, as pieces may be using the caller's objects."""
        pending = None
        while True:
            try:
                while self._strands:
                    self._close(self._strands[-1])
                self._waiter.close()  # last, as jobs write to its pipe
                break
            except BaseException as raised:
                pending = pending or raised
        if pending:
            raise pending

    @property
    def now(self) -> float:
        return self._waiter.now() - self._started if self._is_timed else self._work

    @property
    def busy(self) -> set[str]:
        """The names of the techniques that have work to do."""
        return {it.player.row.name for it in self._strands if it.piece or it.is_done_waiting}

    def run(self, until: Callable[[], object], seconds: float = math.inf) -> bool:
        """True once the condition holds. False after so long, or when nothing is left to do."""
        end = self.now + seconds
        while not until():
            if self.now >= end:
                return False
            self._run.check()
            offers = self._ranked_offers()
            if strand := self._next_to_resume(offers):
                self._resume(strand)
            elif offers:
                self._give_cores(offers)
                self._wait(offers, end)
                self._keep_limits(offers)
            else:
                return False
        return True

    def why_stuck(self) -> Error:
        """For a call whose techniques have all ended without an answer."""
        return self.setback or LimitExceeded("the chosen techniques can't answer", "techniques")

    def _ranked_offers(self) -> list[Offer]:
        """The pieces that want to run, with the technique that is furthest behind first."""
        offers = [(it, it.piece) for it in self._strands if it.piece]
        starts = [it.player.row.after * isinstance(piece, Beginning) for it, piece in offers]
        now = max(self.now, min(starts, default=0))
        due = (offer for offer, start in zip(offers, starts, strict=True) if start <= now)
        return sorted(due, key=lambda offer: offer[0].lead(offer[1]))

    def _next_to_resume(self, offers: list[Offer]) -> Strand | None:
        woken = next((it for it in self._strands if it.is_done_waiting), None)
        in_turn = offers if self._is_timed else offers[:1]
        return woken or next((strand for strand, _ in in_turn if strand.has_ended), None)

    def _give_cores(self, offers: list[Offer]) -> None:
        chosen = self._choose(offers)
        for strand, piece in offers:
            if strand.running_since is not None and strand not in chosen:
                strand.running_since = None
                piece.pause(True)
        for strand, piece in sorted(offers, key=lambda offer: offer[1].is_inline):
            if not strand.has_started and (strand in chosen or not piece.cores):
                strand.has_started = True
                with self._charged(strand):
                    piece.start(self._place)
                strand.running_since = self._waiter.now() if piece.cores else None
            elif strand in chosen and strand.running_since is None:
                strand.running_since = self._waiter.now()
                piece.pause(False)

    def _choose(self, offers: list[Offer]) -> list[Strand]:
        now, front = self._waiter.now(), offers[0][0]
        turn = min(effort.LONGEST_TURN, max(effort.TURN, effort.TURN_PER_SECOND * self.now))

        def is_within_turn(offer: Offer) -> bool:
            since, least = offer[0].running_since, offer[1].least_turn * offer[0].player.spent
            return self._is_timed and since is not None and now - since < max(turn, least)

        def is_at_ease(strand: Strand) -> bool:
            """Whether an inline piece would not hold it up much."""
            since, piece = strand.running_since, strand.piece
            return bool(piece and not piece.needs_interpreter and since and now - since >= turn)

        chosen: list[Strand] = []
        free = self._run.threads
        has_job = any(piece.is_job and it.has_started and not it.has_ended for it, piece in offers)
        for strand, piece in sorted(offers, key=is_within_turn, reverse=True):
            if strand.has_ended or not 0 < piece.cores <= free:
                continue
            if not strand.has_started:
                if piece.is_job and self._is_crowded and has_job:
                    continue
                if not (strand is front or self._is_timed or piece.runs_ahead):
                    continue
                has_job |= piece.is_job
            chosen.append(strand)
            free -= piece.cores
        inline = [it for it in chosen if it.piece and it.piece.is_inline and it is not front]
        others = [it for it in chosen if it not in inline]
        return chosen if all(map(is_at_ease, others)) else others

    def _wait(self, offers: list[Offer], end: float) -> None:
        under_way = [offer for offer in offers if offer[0].has_started and not offer[0].has_ended]
        if self._note_ends(under_way):
            return
        self._run.check(", ".join(sorted({it.player.row.name for it, _ in under_way})))
        before, now = self._waiter.now(), self.now
        starts = (it.player.row.after for it in self._strands if isinstance(it.piece, Beginning))
        soonest = (
            min(it for it in (end, *starts, math.inf) if it > now) if self._is_timed else math.inf
        )
        files = [file for _, piece in under_way for file in piece.files()]
        self._waiter.wait(min(effort.TICK, soonest - now), files)
        seconds = self._waiter.now() - before
        for strand, piece in under_way:
            if self._is_timed and strand.running_since is not None:
                strand.player.spent += seconds * piece.cores
        self._note_ends(under_way)

    def _note_ends(self, under_way: list[Offer]) -> bool:
        for strand, piece in under_way:
            if piece.has_ended():
                strand.has_ended, strand.running_since = True, None
        return any(strand.has_ended for strand, _ in under_way)

    def _keep_limits(self, offers: list[Offer]) -> None:
        jobs = [(it, piece) for it, piece in offers if piece.is_job and it.has_started]
        self._has_had_rivals |= len(jobs) > 1
        lacks_memory = any(piece.lacked_memory for _, piece in jobs)
        if lacks_memory and self._has_had_rivals and not self._is_crowded:
            # Each gets another try, with all the memory.
            self._is_crowded = True
            for strand, piece in jobs:
                piece.close()
                strand.has_started, strand.has_ended, strand.running_since = False, False, None
        if (now := self._waiter.now()) - self._memory_seen >= effort.TICK / 2:
            self._memory_seen = now
            self._keep_memory_limit(offers)
        for player in {it.player for it, _ in offers if it.player.spent >= it.player.row.most}:
            self._end(player)

    def _keep_memory_limit(self, offers: list[Offer]) -> None:
        """The jobs may have what the others leave. Beyond that the least deserving one goes."""
        account = self._place.account
        held = sum(piece.memory() for _, piece in offers if not piece.is_job)
        account.limit = max(0, self._memory - held)
        if held and held + account.used > self._memory:
            holders = [(it.player, piece.memory()) for it, piece in offers]
            player, _ = max(holders, key=lambda it: (it[1] / it[0].row.share, it[1]))
            self._end(player, self._run.out_of_memory())

    def _resume(self, strand: Strand) -> None:
        """Runs the coroutine up to its next `await`."""
        for helper in list(strand.helpers):
            self._close(helper)
        if piece := strand.piece:
            piece.close()
            if piece.lacked_memory:
                self.setback = self.setback or self._run.out_of_memory()
            if not self._is_timed:
                strand.player.spent += piece.work * effort.SECONDS_PER_WORK
                self._work += piece.work * effort.SECONDS_PER_WORK
        strand.piece = strand.wait = strand.running_since = None
        strand.has_started = strand.has_ended = False
        try:
            with self._charged(strand), self._run.memory_errors():
                awaited = strand.coroutine.send(None)
        except StopIteration:
            self._close(strand)
        except (Failure, LimitExceeded) as error:
            self._end(strand.player, error)
        else:
            self._take(strand, awaited)

    def _take(self, strand: Strand, awaited: Piece[Any] | Wait) -> None:
        self._strands.sort(key=lambda it: it is strand)
        if isinstance(awaited, Piece):
            strand.piece = awaited
            return
        strand.wait = awaited
        if awaited.is_progress:
            strand.player.fruitful = strand.player.spent
        strand.helpers = [
            Strand(strand.player, it, strand, wait=_AT_ONCE) for it in awaited.helpers or ()
        ]
        self._strands += strand.helpers

    @contextlib.contextmanager
    def _charged(self, strand: Strand) -> Iterator[None]:
        before = self._waiter.now()
        yield
        strand.player.spent += (self._waiter.now() - before) * self._is_timed

    def _end(self, player: Player, error: Error | None = None) -> None:
        for strand in [it for it in self._strands if it.player is player and not it.parent]:
            self._close(strand)
        if error:
            log("%s gives up: %s", player.row.name, error)
            self.setback = self.setback or error
        if isinstance(error, Failure) and self.busy:
            warn_of(player.row.name, error)

    def _close(self, strand: Strand) -> None:
        """If it is interrupted, a second call does the rest."""
        for each in list(strand.with_helpers()):
            if each.piece:
                each.piece.close()
            each.coroutine.close()
            if each.parent and each in each.parent.helpers:
                each.parent.helpers.remove(each)
            if each in self._strands:
                self._strands.remove(each)


_AT_ONCE = Wait(lambda: True)


async def _played(run: Run, row: Row[B], board: B) -> None:
    log("%.3f s: %s starts", run.elapsed(), row.name)
    try:
        await row.technique(board)
    finally:
        log("%.3f s: %s ends", run.elapsed(), row.name)


def complete(run: Run, name: str, work: Callable[[], Coroutine[Any, Any, T]]) -> T:
    """Runs one coroutine by itself, as a stage of a call."""
    results: list[T] = []

    async def keep_result(_: None) -> None:
        results.append(await work())

    with Loop(run, [Row(name, keep_result, 1)], None) as loop:
        loop.run(until=lambda: results)
        if not results:
            raise loop.why_stuck()
    return results[0]
