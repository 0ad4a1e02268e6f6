"""What each release wrote still opens, and what it offered is still there."""

import copy
import inspect
import itertools
import json
import pickle
import pickletools

import pytest
from oracles import DATA, assert_model, implies, pigeonhole
from pysat.solvers import Solver

import pysat_zdd
from pysat_zdd import (
    ClauseSet,
    InputError,
    LimitExceeded,
    check_proof,
    count,
    eliminate,
    read,
    read_dimacs,
    solve,
)

RELEASES = ["0.1", "dc7f851", "c5c87f3"]
INPUTS = {it: read_dimacs(DATA / it / "input.cnf") for it in RELEASES}
NODES = {"0.1": 74, "dc7f851": 74, "c5c87f3": 91}
INPUT, THIRD = INPUTS["0.1"].clauses, DATA / "c5c87f3"
INTERFACES = {it: json.loads((DATA / it / "interface.json").read_text()) for it in RELEASES}


def offered(kind):
    return [
        pytest.param(*entry, id=f"{release} {entry[0]}")
        for release, interface in INTERFACES.items()
        for entry in interface[kind].items()
    ]


def opened(release, name, again):
    value = pickle.loads((DATA / release / f"{name}.pickle").read_bytes())
    return pickle.loads(pickle.dumps(value)) if again else value


def some_models(clauses):
    with Solver(bootstrap_with=clauses) as solver:
        models = [model for _, model in zip(range(25), solver.enum_models(), strict=False)]
    assert models
    return models


@pytest.mark.parametrize("name", ["bounded", "graph", "original"])
@pytest.mark.parametrize("release", RELEASES)
def test_maps(cli, release, name):
    for model in some_models(read_dimacs(DATA / release / f"{name}.cnf").clauses):
        code, out, _ = cli(
            f"restore {DATA / release / name}.map -", f"SAT\n{' '.join(map(str, model))}"
        )
        assert code == 10
        restored = [int(word) for word in out.split()[2:-1] if word != "v"]
        assert_model(restored, INPUTS[release].clauses, INPUTS[release].nv)


@pytest.mark.parametrize("again", [False, True])
@pytest.mark.parametrize(
    ("release", "name", "clauses", "first_eliminated"),
    [
        *(("0.1", "residual", 0, 4), ("0.1", "projection", 13, 8), ("0.1", "reencoded", 28, 8)),
        *(("dc7f851", "residual", 0, 3), ("dc7f851", "projection", 11, 8)),
        *(("dc7f851", "reencoded", 11, 8), ("c5c87f3", "residual", 1, 4)),
        *(("c5c87f3", "projection", 14, 9), ("c5c87f3", "reencoded", 14, 9)),
    ],
)
def test_residuals(release, name, clauses, first_eliminated, again):
    residual, given, nv = opened(release, name, again), INPUTS[release].clauses, INPUTS[release].nv
    assert (residual.status, residual.nv, len(residual.clauses)) == (True, nv, clauses)
    assert residual.eliminated == list(range(first_eliminated, nv + 1))
    assert (residual.stats.nodes_before, residual.stats.clauses_after) == (NODES[release], clauses)
    assert implies(given, residual.clauses) and f"p cnf {nv} {clauses}" in residual.to_dimacs()
    for model in some_models(residual.clauses):
        assert_model(residual.copy().restore(model), given, nv)
    with pytest.raises(InputError, match="eliminated"):
        solve(residual, assumptions=[nv])


@pytest.mark.parametrize("again", [False, True])
@pytest.mark.parametrize("release", RELEASES)
def test_result_and_clause_set(release, again):
    result, clause_set = opened(release, "result", again), opened(release, "clause-set", again)
    given, nodes = INPUTS[release], NODES[release]
    plan = "bdd: minimum degree" if release == "c5c87f3" else "bdd: numbering"
    assert result and plan in repr(result) and result.stats.nodes_before == nodes
    assert_model(result.model, given.clauses, given.nv)
    assert clause_set == ClauseSet(given) and clause_set.node_count == nodes


def projected(clauses, variables):
    with Solver(bootstrap_with=clauses) as solver:
        return sorted(solver.enum_models(projection=variables))


@pytest.mark.parametrize("again", [False, True])
def test_model_set_and_projection(again):
    given, models = INPUTS["c5c87f3"].clauses, opened("c5c87f3", "model-set", again)
    assert models.variables == list(range(1, 13))
    assert sorted(models) == projected(given, models.variables)
    assert models.count(weights={}) == 187
    assert count(opened("c5c87f3", "projection", again)) == len(projected(given, list(range(1, 9))))


@pytest.mark.parametrize("again", [False, True])
def test_solver(again):
    solver = opened("c5c87f3", "solver", again)
    assert solver.solve() and solver.get_plan() == "cdcl: gluecard4"
    assert_model(solver.get_model(), INPUTS["c5c87f3"].clauses, 20)
    assert not any(solver.solve(list(it)) for it in itertools.combinations(range(1, 6), 3))


def test_a_stored_proof_is_about_the_same_encoding():
    assert check_proof(read(THIRD / "constraints.opb"), THIRD / "constraints.lrat").ok


def made_now():
    residual = eliminate(INPUT, variables=range(8, 17))
    limit = LimitExceeded("no time", "time", residual)
    return [
        residual,
        limit,
        solve(pigeonhole(3)),
        ClauseSet(INPUT),
        residual.stats,
        solve,
        pysat_zdd.Glucose3(INPUT),
    ]


@pytest.mark.parametrize("protocol", range(2, pickle.HIGHEST_PROTOCOL + 1))
def test_pickles_name_no_private_module(protocol):
    words = [str(word) for _, word, _ in pickletools.genops(pickle.dumps(made_now(), protocol))]
    assert {word.split()[0] for word in words if word.startswith("pysat_zdd")} == {"pysat_zdd"}


@pytest.mark.parametrize("position", [0, 2, 3])
def test_a_pickle_of_a_later_release_says_so(position):
    value = made_now()[position]
    with pytest.raises(InputError, match=r"format version 99.*upgrade"):
        copy.copy(value).__setstate__(value.__getstate__() | {"pysat-zdd state": 99})


@pytest.mark.parametrize(("name", "parameters"), offered("names"))
def test_names_and_keywords(name, parameters):
    first, *rest = name.split(".")
    assert first in pysat_zdd.__all__
    value = getattr(getattr(pysat_zdd, first), *rest) if rest else getattr(pysat_zdd, first)
    if parameters is None:
        return
    now = [
        [it.name, it.kind.name, None if it.default is it.empty else repr(it.default)]
        for it in inspect.signature(value).parameters.values()
    ]
    by_position = [it for it in parameters if "KEYWORD_ONLY" != it[1] != "VAR_KEYWORD"]
    assert now[: len(by_position)] == by_position and all(it in now for it in parameters)
    assert all(it in parameters for it in now if it[2] is None), "a new argument has no default"


@pytest.mark.parametrize(("name", "bases"), offered("bases"))
def test_base_classes(name, bases):
    assert set(bases) <= {base.__name__ for base in getattr(pysat_zdd, name).__mro__}


@pytest.mark.parametrize(("command", "flags"), offered("flags"))
def test_flags(cli, command, flags):
    code, out, _ = cli(f"{command} --help")
    assert code == 0 and set(flags) <= set(out.replace(",", " ").split())
