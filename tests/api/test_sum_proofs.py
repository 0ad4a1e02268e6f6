"""Proofs of sums with large weights, which are taken in binary numbers."""

import random
from itertools import product

import pytest
from pysat.formula import CNFPlus
from test_proofs import assert_refutes

from pysat_zdd import check_proof, encode, minimize, solve


def overfull(rng, items, bins, heaviest):
    """The items weigh a little more than the bins hold."""
    sizes = [rng.randint(heaviest // 3, heaviest) for _ in range(items)]
    signs = (rng.choice((-1, 1)) * v for v in rng.sample(range(1, 99999), items * bins))
    places = [[next(signs) for _ in range(bins)] for _ in sizes]
    packing = CNFPlus()
    packing.extend(places)
    for column in zip(*places, strict=True):
        packing.append([list(column), (sum(sizes) - 1) // bins, sizes], is_atmost=True)
    return packing


@pytest.mark.parametrize(("seed", "name"), [(0, "p.drat"), (1, "p.lrat"), (2, "p.lrat")])
def test_a_packing_with_heavy_items(tmp_path, name, seed):
    packing = overfull(random.Random(seed), 11, 5, 1000 << seed)
    assert solve(packing, techniques=["sums"], proof=tmp_path / name).status is False
    assert_refutes(encode(packing).clauses, tmp_path / name)


def test_the_proof_of_a_wide_sum_is_short(tmp_path):
    packing = overfull(random.Random(1), 30, 10, 300)
    result = solve(packing, techniques=["sums"], proof=tmp_path / "p.lrat", binary=True)
    assert check_proof(packing, tmp_path / "p.lrat").ok
    assert result.stats["proof_clauses"] < 3_000_000


@pytest.mark.parametrize("seed", range(25))
def test_branching_on_heavy_constraints(tmp_path, seed):
    rng, variables, problem = random.Random(seed), range(1, 13), CNFPlus()
    for _ in range(rng.randint(8, 14)):
        literals = [rng.choice((-1, 1)) * v for v in rng.sample(variables, rng.randint(5, 9))]
        weights = [rng.randint(100, 3000) for _ in literals]
        problem.append([literals, int(0.44 * sum(weights)), weights], is_atmost=True)
    has_model = any(
        all(
            sum(w for x, w in zip(literals, weights, strict=True) if x in model) <= bound
            for literals, bound, weights in problem.atmosts
        )
        for model in product(*((v, -v) for v in variables))
    )
    assert solve(problem, techniques=["sums"], proof=tmp_path / "p.lrat").status is has_model
    assert has_model or check_proof(problem, tmp_path / "p.lrat").ok


@pytest.mark.parametrize("seed", [1, 2])
def test_the_optimum_of_a_cover(tmp_path, seed):
    rng = random.Random(seed)
    costs = {v: rng.randint(50, 150) for v in range(1, 61)}
    cover = [rng.sample(range(1, 61), 4) for _ in range(60)]
    best = minimize(cover, costs=costs, proof=tmp_path / "p.lrat", binary=True)
    assert check_proof(cover, tmp_path / "p.lrat", costs=costs, below=best.cost).ok


def test_the_optimum_of_a_long_objective(tmp_path):
    """Its bound has over 2^17 nodes, with which a stated constraint would get adders."""
    rng = random.Random(1)
    costs = {v: rng.randint(5, 60) for v in range(1, 301)}
    choices = [[v, v + 100, v + 200] for v in range(1, 101)]
    best = minimize(choices, costs=costs, proof=tmp_path / "p.lrat", binary=True)
    assert best.cost == sum(min(map(costs.get, it)) for it in choices)
    assert len(encode(choices, costs=costs, below=best.cost).clauses) > 2**18
    assert check_proof(choices, tmp_path / "p.lrat", costs=costs, below=best.cost).ok
