"""The loop, on a clock and on cores that are pretended."""

import math
import random
from collections import Counter
from functools import partial

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pysat_zdd._schedule.loop import Loop
from pysat_zdd._schedule.pieces import Piece
from pysat_zdd._schedule.run import Run
from pysat_zdd._schedule.technique import Failure, Row, together, until

CORES = [1, 2, 3, 8, 64]


class Machine:
    """Both the loop's waiter and the techniques' board."""

    wake_file = 0

    def __init__(self, cores):
        self.cores, self.time, self.running = cores, 0.0, set()
        self.used, self.events, self.answer = Counter(), [], None

    def now(self):
        return self.time

    def wait(self, seconds, files):
        assert sum(it.cores for it in self.running) <= self.cores
        seconds = min([seconds, *(it.left for it in self.running)])
        self.time += seconds
        for piece in self.running:
            piece.left -= seconds
            self.used[piece.name] += seconds

    def close(self):
        pass

    def play(self, table, seconds=math.inf, is_timed=True, memory=None):
        with Loop(Run(self.cores, memory_limit=memory), table, self, is_timed, self) as loop:
            loop.run(lambda: self.answer, seconds)
        assert not self.running
        return loop


class Pretended(Piece):
    runs_ahead = True

    def __init__(self, machine, name, seconds=math.inf, **attributes):
        self.machine, self.name, self.left = machine, name, seconds
        vars(self).update(attributes)

    def start(self, place):
        self.pause(False)

    def pause(self, paused):
        (self.machine.running.discard if paused else self.machine.running.add)(self)

    def has_ended(self):
        if self.left <= 0:
            self.close()
        return self.left <= 0

    def result(self):
        pass

    def close(self):
        self.pause(True)


def busy(name, share, piece=math.inf, **options):
    attributes = options.pop("attributes", {})

    async def technique(machine):
        machine.events.append((name, machine.time))
        while True:
            await Pretended(machine, name, piece, **attributes)

    return Row(name, technique, share, **options)


def fair_parts(shares, cores):
    """No technique can use more than one core, and the others share what it leaves."""
    largest = max(shares, key=shares.get)
    if shares[largest] * cores <= sum(shares.values()):
        return {name: share * cores / sum(shares.values()) for name, share in shares.items()}
    rest = {name: share for name, share in shares.items() if name != largest}
    return {largest: 1, **(fair_parts(rest, cores - 1) if rest else {})}


@pytest.mark.parametrize("cores", CORES)
@pytest.mark.parametrize("seed", range(3))
def test_time_goes_by_the_shares(cores, seed):
    rng, machine = random.Random(seed), Machine(cores)
    shares = {str(i): rng.choice([1, 2, 5, 40]) for i in range(cores + rng.randint(0, 5))}
    table = [busy(name, share, rng.choice([0.05, math.inf])) for name, share in shares.items()]
    machine.play(table, 6)
    for name, part in fair_parts(shares, cores).items():
        assert machine.used[name] == pytest.approx(6 * part, abs=0.35)
    assert machine.used.total() == pytest.approx(6 * cores, rel=0.01)


@pytest.mark.parametrize("cores", CORES)
def test_helpers_fill_the_cores_on_one_share(cores):
    async def many(machine):
        await together(busy("many", 1, 0.3).technique(machine) for _ in range(100))

    (machine := Machine(cores)).play([Row("many", many, 1), busy("one", 1)], 4)
    assert machine.used["one"] == pytest.approx(min(4, 2 * cores), abs=0.3)
    assert machine.used.total() == pytest.approx(4 * cores, rel=0.01)


def test_when_a_technique_starts_fades_and_ends():
    table = [busy("first", 1), busy("late", 1, after=2), busy("brief", 1, most=0.5)]
    (machine := Machine(2)).play([*table, busy("fading", 1, fades=0.5)], 20)
    assert dict(machine.events)["late"] == pytest.approx(2, abs=0.1)
    assert machine.used["brief"] == pytest.approx(0.5, abs=0.02)
    assert 1 < machine.used["fading"] < machine.used["first"] / 4


def test_nothing_waits_for_its_time_while_all_cores_are_idle():
    (machine := Machine(1)).play([busy("late", 1, after=100)], 1)
    assert machine.events == [("late", 0)]


def test_a_promising_piece_gets_more():
    table = [busy("plain", 1), busy("promising", 1, attributes={"promise": 3})]
    (machine := Machine(1)).play(table, 8)
    assert machine.used["promising"] == pytest.approx(6, abs=0.3)


@pytest.mark.parametrize("cores", CORES)
def test_what_one_posts_wakes_another_and_an_answer_stops_all(cores):
    async def poster(machine):
        await Pretended(machine, "poster", 0.5)
        machine.hint = 7

    async def reader(machine):
        await together([busy("guess", 1).technique(machine)], lambda: hasattr(machine, "hint"))
        await until(lambda: machine.hint)
        machine.answer = machine.hint, [it.name for it in machine.running]

    (machine := Machine(cores)).play([Row("r", reader, 1), Row("p", poster, 1), busy("other", 1)])
    assert machine.answer[0] == 7 and "guess" not in machine.answer[1]


@given(st.integers(0, 2**32))
def test_a_repeatable_loop_depends_on_neither_cores_nor_speed(seed):
    def events(cores):
        speed, machine = random.Random(cores), Machine(cores)

        async def steps(name, rng, depth, _):
            for _ in range(rng.randint(1, 4)):
                await Pretended(machine, name, speed.random() / 20, work=rng.randrange(10**6))
                machine.events.append((name, len(machine.events)))
                if depth and rng.random() < 0.4:
                    dice = [random.Random(rng.random()) for _ in range(3)]
                    end = len(machine.events) + rng.randrange(12)
                    helpers = (
                        steps(f"{name}.{i}", it, depth - 1, None) for i, it in enumerate(dice)
                    )
                    await together(helpers, until=lambda end=end: len(machine.events) > end)

        rng = random.Random(seed)
        table = [
            Row(
                name,
                partial(steps, name, random.Random(rng.random()), 2),
                rng.randint(1, 5),
                rng.random() / 5,
            )
            for name in "abcd"
        ]
        machine.play(table, is_timed=False)
        return machine.events

    assert events(1) == events(2) == events(5) == events(64) != []


def test_a_repeatable_loop_uses_idle_cores():
    def seconds(cores):
        table = [busy(name, 1, 0.1, attributes={"work": 10**6}) for name in "abcd"]
        (machine := Machine(cores)).play(table, 10, is_timed=False)
        return machine.time

    assert seconds(4) < seconds(1) / 3


def test_the_least_deserving_gives_up_its_memory():
    table = [
        busy(name, share, attributes={"holds": holds})
        for name, share, holds in [("main", 8, 600), ("minor", 1, 500), ("small", 1, 10)]
    ]
    loop = (machine := Machine(3)).play(table, 1, memory=1000)
    assert machine.used["minor"] < 0.05 < 0.9 < min(machine.used["main"], machine.used["small"])
    assert loop.why_stuck().limit == "memory"


def test_a_failure_ends_only_its_technique():
    async def broken(machine):
        await Pretended(machine, "broken", 0.1)
        raise Failure("no licence")

    async def with_helpers(machine):
        await together([broken(machine), busy("helper", 1).technique(machine)])

    with pytest.warns(RuntimeWarning, match=r"one has failed \(no licence"):
        (machine := Machine(4)).play([Row("one", with_helpers, 1), busy("other", 1)], 1)
    assert machine.used["helper"] < 0.2 < 0.9 < machine.used["other"]
    assert str(Machine(1).play([Row("alone", broken, 1)]).why_stuck()) == "no licence"


def test_any_other_exception_ends_the_call_and_all_its_work():
    async def faulty(machine):
        await Pretended(machine, "faulty", 0.1)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        (machine := Machine(4)).play([busy("a", 1), Row("b", faulty, 1), busy("c", 1)])
    assert machine.used["c"] and not machine.running
