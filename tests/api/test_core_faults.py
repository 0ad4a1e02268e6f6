"""Kinds of input on which the native core has been wrong or late."""

import os
import random
import signal
import threading
import time
from fractions import Fraction

import pytest
from oracles import all_models, random_clauses, weight_of
from pysat.formula import CNFPlus

from pysat_zdd import InputError, LimitExceeded, ModelSet, count, encode, solve
from pysat_zdd._base.flat import Flat, ints
from pysat_zdd._binding.constraint import Constraint
from pysat_zdd._binding.constraints import Constraints, Recover, ReplaceEncodings
from pysat_zdd._schedule.run import Run


def test_a_marginal_within_a_part_whose_weights_cancel():
    assert ModelSet([[1, 2]]).marginals(weights={2: 1, -2: -1}) == {1: 0, 2: 2}


@pytest.mark.parametrize("kind", [Fraction, float])
@pytest.mark.parametrize("values", [(-1, 1), (-2, -1, 0, 0.5, 1, 2), (0, 0.5, 1)], ids=str)
def test_queries_under_weights_that_vanish_or_cancel(kind, values):
    def expected(number):
        return number if kind is Fraction else pytest.approx(float(number), rel=1e-12, abs=0)

    for seed in range(120):
        rng = random.Random(seed)
        nv = rng.randint(3, 7)
        clauses = [*random_clauses(rng, nv, rng.randint(0, nv), (2, 3)), [nv, -nv]]
        shown = sorted(rng.sample(range(1, nv + 1), rng.choice([nv, nv - 1])))
        assumed = [rng.choice([v, -v]) for v in rng.sample(shown, rng.choice([0, 0, 1]))]
        weights = {
            x: kind(rng.choice(values)) for v in shown for x in (v, -v) if rng.random() < 0.6
        }
        weights.setdefault(shown[0], kind(1))
        weighed = {it: weight_of(it, weights) for it in all_models(clauses, nv, shown, assumed)}
        total = sum(weighed.values())

        models = ModelSet(clauses, shown, weights=weights)
        assert kind(models.count(assumed)) == expected(total), seed
        with_units = clauses + [[x] for x in assumed]
        assert kind(count(with_units, project=shown, weights=weights)) == expected(total), seed
        if not total:
            with pytest.raises(InputError, match="no marginals"):
                models.marginals(assumed)
            continue
        marginals = models.marginals(assumed)
        for v in shown:
            part = sum(weight for model, weight in weighed.items() if v in model)
            assert kind(marginals[v]) == expected(part / total), seed
        if min(values) >= 0:
            assert all(weighed[tuple(it)] for it in models.sample(20, seed, assumed)), seed


@pytest.fixture(scope="module")
def set_cover():
    """Its bound on the cost becomes 450,000 clauses of adders."""
    rng, sets, formula = random.Random(1), range(1, 10_001), CNFPlus()
    formula.extend(rng.sample(sets, 50) for _ in range(1000))
    formula.append([list(sets), 200, [rng.randint(1, 100) for _ in sets]], is_atmost=True)
    return formula


# A second is promised. The rest is for a busy machine.
MOST_SECONDS_LATE = 2


def test_count_keeps_its_time_limit_among_adders(set_cover):
    start = time.monotonic()
    with pytest.raises(LimitExceeded, match="time"):
        count(set_cover, time_limit=1)
    assert time.monotonic() - start < 1 + MOST_SECONDS_LATE


def test_solve_keeps_its_time_limit_among_adders(set_cover):
    clauses = encode(set_cover)
    start = time.monotonic()
    solve(clauses, time_limit=1)
    assert time.monotonic() - start < 1 + MOST_SECONDS_LATE


@pytest.mark.parametrize("delay", [0.1, 0.3])
def test_ctrl_c_stops_the_reading_of_adders(ctrl_c, set_cover, delay):
    """It goes by processor time, which a busy machine does not stretch."""
    task, interrupted = Recover(Flat.of(encode(set_cover).clauses), 0), []

    def interrupt():
        interrupted.append(time.process_time())
        os.kill(os.getpid(), signal.SIGINT)

    threading.Timer(delay, interrupt).start()
    with pytest.raises(KeyboardInterrupt):
        while True:
            Run().execute(task)
    assert time.process_time() - interrupted[0] < 0.5


# The first two clauses say "1 or 2" through variable 3. Supports don't count the tautology.
CLAUSES = [[4, -4], [3, 1], [-3, 2], [-1, -2]]
EITHER = Constraint([1, 2], [1, 1], 1, support=[0, 1], is_exact=True)


def replaced(constraints, visible=(), more=()):
    task = ReplaceEncodings(Flat.of([*CLAUSES, *more]), Constraints.of(constraints), ints(visible))
    result = Run().execute(task)
    assert result.finished and not any(it.support for it in result.constraints)
    standing = [(list(it.literals), it.bound) for it in result.constraints]
    return list(map(list, result.formula)), standing, result.replaced


def test_a_private_exact_encoding_is_replaced():
    expected = [[-1, -2]], [([1, 2], 1)], 2
    assert replaced([EITHER], visible=[1, 2, 99]) == expected
    assert replaced([EITHER, EITHER._replace(literals=[-1, -2], bound=0)]) == expected
    part = Constraint([3, 1], [1, 1], 1, support=[0], is_exact=True)
    assert replaced([EITHER, part]) == replaced([part._replace(is_exact=False), EITHER]) == expected


@pytest.mark.parametrize(
    ("constraints", "visible", "more"),
    [
        ([EITHER], [3], []),
        ([EITHER], [], [[3, 5]]),
        ([EITHER._replace(support=[0, 1, 1])], [], [[3, 5]]),
        ([EITHER._replace(support=[])], [], []),
        ([EITHER, EITHER._replace(is_exact=False)], [], []),
    ],
    ids=["visible", "used elsewhere", "clause listed twice", "no support", "partly exact"],
)
def test_any_other_encoding_stays(constraints, visible, more):
    assert replaced(constraints, visible, more) == ([*CLAUSES[1:], *more], [], 0)


def test_an_auxiliary_variable_is_no_input_of_another_replaced_encoding():
    other = Constraint([-1, -2, 3], [2, 2, 1], 2, support=[2], is_exact=True)
    assert replaced([EITHER, other])[1:] == ([([1, 2], 1)], 2)
    assert replaced([other, EITHER])[1:] == ([([-1, -2, 3], 2)], 1)
