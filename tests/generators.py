"""Random linear problems, encoded as PySAT's users do it, and now and then damaged."""

import itertools
import math
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from pysat.card import CardEnc, ITotalizer
from pysat.formula import CNFPlus, IDPool, WCNFPlus
from pysat.integer import Integer, IntegerEngine
from pysat.pb import PBEnc
from pysat.solvers import Solver

from pysat_zdd import encode


class Row(NamedTuple):
    literals: list
    weights: list
    sense: str  # "atmost", "atleast" or "equals"
    bound: int

    def as_atmosts(self):
        most = [self.literals, self.bound, self.weights]
        least = [[-x for x in self.literals], sum(self.weights) - self.bound, self.weights]
        return {"atmost": [most], "atleast": [least], "equals": [most, least]}[self.sense]


def signed(rng, variables, share=0.5):
    return [-v if rng.random() < share else v for v in variables]


def weights(rng, count, may_be_huge=False):
    heaviest = rng.choice([1, 1, 2, 3, 5, 9, 30, 200] + [10**4, 2**31, 2**39, 2**70] * may_be_huge)
    if rng.random() < 0.1:
        return [heaviest + rng.randint(0, 2) for _ in range(count)]
    drawn = [rng.randint(1, heaviest) for _ in range(count)]
    if rng.random() < 0.15:
        drawn[rng.randrange(count)] = rng.choice([1, sum(drawn) // 2 + 1, 3 * heaviest])
    return drawn


def random_row(rng, variables, size, may_be_huge=False):
    literals = signed(rng, rng.sample(variables, size), rng.choice([0, 0, 0.5, 1]))
    if rng.random() < 0.1:
        literals += signed(rng, [rng.choice(literals)])
    drawn, share = weights(rng, len(literals), may_be_huge), rng.choice([0.2, 0.4, 0.6, 0.8])
    bound = max(1, sum(it for it in drawn if rng.random() < share))
    return Row(literals, drawn, rng.choice(["atmost"] * 3 + ["atleast"] * 2 + ["equals"]), bound)


def short_clauses(rng, nv, count):
    return [signed(rng, rng.sample(range(1, nv + 1), rng.choice([2, 3, 3]))) for _ in range(count)]


def encoding(rng, row, top):
    literals, drawn, sense, bound = row
    if rng.random() < 0.1 or max(drawn) > 2**24 or not 0 < bound < sum(drawn):
        plus = CNFPlus()
        plus.nv, plus.atmosts = top, row.as_atmosts()
        return encode(plus).clauses
    if set(drawn) == {1} and sense == "atmost" and rng.random() < 0.2:
        with ITotalizer(literals, bound, top) as counter:
            return [*counter.cnf.clauses, [-counter.rhs[bound]]]
    if set(drawn) == {1} and rng.random() < 0.7:
        kinds = [1, 2, 3, 6, 7, 8] + [0, 4, 5] * (bound == 1 and sense != "atleast")
        return getattr(CardEnc, sense)(literals, bound, top, encoding=rng.choice(kinds)).clauses
    kinds = [4, 4, 5] + [0, 1, 2] * (len(literals) * bound < 3000) + [3] * (sum(drawn) < 60)
    return getattr(PBEnc, sense)(literals, drawn, bound, top, encoding=rng.choice(kinds)).clauses


def damaged(rng, clauses, others):
    """With a clause dropped, changed or added, or a variable negated or merged."""
    if not clauses:
        return clauses
    place = rng.choice([rng.randrange(len(clauses))] * 4 + [0, len(clauses) - 1])
    near = sorted({abs(x) for it in clauses[max(0, place - 6) : place + 6] for x in it}) or others
    a, b, c = signed(rng, [rng.choice(rng.choice([near, near, others])) for _ in range(3)])
    if rng.random() < 0.15:
        image = rng.choice([-a, b])
        return [[{a: image, -a: -image}.get(x, x) for x in it] for it in clauses]
    first, *rest = clause = rng.sample(clauses[place], len(clauses[place])) or [a]
    changes = [[], [[-first, *rest]], [[a, *rest]], [rest or clause], [[*clause, a]]]
    changes += [[clause, more] for more in ([a], [a, b], [a, b, c], [a, -a], [*clause, first])]
    return [*clauses[:place], *rng.choice(changes), *clauses[place + 1 :]]


def written(rng, nv, rows, clauses, faults=0.3, stated=0.0):
    """A CNFPlus, and the selectors in it. The two rates are those of the rows."""
    plus, selectors, inputs = CNFPlus(), [], list(range(1, nv + 1))
    plus.nv, clauses_first = nv, rng.random() < 0.5
    plus.extend(clauses if clauses_first else [])
    for row in rows:
        if rng.random() < stated:
            plus.atmosts += row.as_atmosts()
            continue
        fault = rng.random() < faults and rng.choice(
            ["selector", "overlap", "input", *["damage"] * 4]
        )
        if fault == "input" and plus.nv > nv:
            row = row._replace(literals=[*row.literals[1:], rng.randint(nv + 1, plus.nv)])
        top = max(nv, plus.nv - rng.randint(1, 3)) if fault == "overlap" else plus.nv
        run = encoding(rng, row, top)
        if fault == "selector":
            selectors.append(1 + max([plus.nv, *(abs(x) for it in run for x in it)]))
            run, plus.nv = [[*it, -selectors[-1]] for it in run], selectors[-1]
        plus.extend(it for it in (damaged(rng, run, inputs) if fault == "damage" else run) if it)
    plus.extend([] if clauses_first else clauses)
    if rng.random() < faults / 2:  # an encoding's variable is used elsewhere
        plus.append(signed(rng, [rng.randint(1, plus.nv) for _ in range(rng.randint(1, 3))]))
    return plus, selectors


def oracle_for(plus):
    """MiniSat, with each stated constraint as its BDD. That shares no code with the product."""
    solver, fresh = Solver(bootstrap_with=plus.clauses), itertools.count(plus.nv + 3)
    solver.append_formula([v, -v] for v in range(1, plus.nv + 3))
    for literals, bound, drawn in plus.atmosts:
        nodes = {bound: next(fresh)}  # by the weight that the rest may have
        solver.add_clause([nodes[bound]])
        for place, (literal, weight) in enumerate(zip(literals, drawn, strict=True)):
            rest, below = sum(drawn[place + 1 :]), {}
            for room, node in nodes.items():
                for left, unless in (room, []), (room - weight, [-literal]):
                    if left < rest:
                        child = [below.setdefault(left, next(fresh))] if left >= 0 else []
                        solver.add_clause([-node, *unless, *child])
            nodes = below
    return solver


def least_cost(nv, rows, clauses, literals, costs):
    """Nearly: the best of some models."""
    plus = CNFPlus()
    plus.nv, plus.clauses, plus.atmosts = nv, clauses, [it for r in rows for it in r.as_atmosts()]
    best, terms = sum(costs), dict(zip(literals, costs, strict=True))
    with oracle_for(plus) as solver:
        solver.set_phases([-x for x in literals])
        for _ in range(200):
            if not solver.solve():
                break
            paid = [x for x in solver.get_model() if x in terms]
            best = min(best, sum(map(terms.get, paid)))
            solver.add_clause([-x for x in paid])
    return best


def bounded_cost(rng, may_be_huge=False):
    """A cover, a packing or knapsacks, with a bound on a cost near its optimum."""
    nv, kind = rng.randint(10, 14 if may_be_huge else 20), rng.randrange(4)
    variables, rows, clauses = list(range(1, nv + 1)), [], []
    literals = [-v for v in variables]
    if kind == 0:
        literals, clauses = variables, [rng.sample(variables, rng.randint(2, 4)) for _ in variables]
    elif kind == 1:
        clauses = [rng.sample(literals, 2) for _ in range(2 * nv)]
    else:
        rows = [random_row(rng, variables, rng.randint(4, 9), may_be_huge) for _ in range(kind)]
        clauses, literals = short_clauses(rng, nv, nv), signed(rng, variables)
    costs = weights(rng, nv, may_be_huge)
    bound = max(0, least_cost(nv, rows, clauses, literals, costs) - rng.choice([0, 1, 1]))
    return nv, [*rows, Row(literals, costs, "atmost", bound)], clauses


def table(rng):
    """Rows and columns that are alike, or all but one."""
    height, width, each = rng.randint(3, 6), rng.randint(3, 5), rng.choice([1, 1, 2])
    lines = [[i * width + j + 1 for j in range(width)] for i in range(height)]
    sizes = weights(rng, height) if rng.random() < 0.5 else [1] * height
    room = max(1, sum(sizes) * each // width + rng.choice([0, 0, 1, max(sizes) // 2]))
    sense, kind, clauses = rng.choice(["atleast", "equals"]), rng.randrange(3), []
    rows = [Row(line, [1] * width, sense, each) for line in lines]
    if kind < 2:
        rows += [Row(list(it), sizes, "atmost", room) for it in zip(*lines, strict=True)]
    for a, b in itertools.combinations(lines, 2):
        if rng.random() < (0, 0.3, 0.85)[kind]:
            clauses += [[-x, -y] for x, y in zip(a, b, strict=True)]
    if rng.random() < 0.2:
        odd = rng.randrange(len(rows))
        rows[odd] = rows[odd]._replace(bound=rows[odd].bound + 1)
    return height * width, rows, clauses


AWKWARD_WEIGHTS = [
    [1],
    [1, 2, 3, 10],
    [0, 1, -1, -4, 7],
    [Fraction(1, 3), Fraction(-2, 7), Decimal("0.25"), 0.1, 0.3, 2],
    [2**63 - 1, 2**63 - 2, 2**62, 1, -(2**63)],
]


def random_wcnf(rng, weights=None):
    """A few variables, and clauses that may be empty, repeated or tautological."""
    wcnf, nv = WCNFPlus(), rng.randint(1, 8)
    weights = weights or rng.choice(AWKWARD_WEIGHTS)

    def clause(sizes):
        return signed(rng, rng.choices(range(1, nv + 1), k=rng.choice(sizes)))

    wcnf.nv = nv
    wcnf.hard = [clause([1, 2, 2] + [2, 3, 3] * 10 + [0]) for _ in range(rng.randint(0, 2 * nv))]
    wcnf.soft = [clause([0] + [1, 1, 2, 3] * 3) for _ in range(rng.choice([0, 3, 8, 20]))]
    wcnf.soft += map(list, wcnf.soft[: rng.randint(0, 2)])
    wcnf.wght = rng.choices(weights, k=len(wcnf.soft))
    for _ in range(rng.choice([0, 0, 1, 2])):
        literals = clause([2, 4, 5])
        wcnf.atms.append([literals, rng.randint(1, 5), rng.choices([1, 2, 3], k=len(literals))])
    return wcnf


def cost_of(wcnf, model):
    """None if it is no model."""
    true = set(model)
    if not all(map(true.intersection, wcnf.hard)) or any(
        sum(w for x, w in zip(literals, drawn, strict=True) if x in true) > bound
        for literals, bound, drawn in getattr(wcnf, "atms", ())
    ):
        return None
    pairs = zip(wcnf.soft, wcnf.wght, strict=True)
    return sum(Fraction(str(w)) for clause, w in pairs if true.isdisjoint(clause))


def all_costs(wcnf, assumed=()):
    """Of each model, by brute force."""
    models = itertools.product(*((v, -v) for v in range(1, wcnf.nv + 1)))
    costs = {it: cost_of(wcnf, it) for it in models if set(assumed) <= set(it)}
    return {model: cost for model, cost in costs.items() if cost is not None}


def packed_boxes(rng, faults=0.3):
    """Tasks or rectangles in the order encoding, in about the room that they need. Also the
    literals which say that the first axis ends early."""
    count, axes, fresh, clauses = rng.randint(3, 5), rng.choice([1, 1, 2]), itertools.count(1), []
    sizes = [[rng.randint(1, 4) for _ in range(axes)] for _ in range(count)]
    room = [6] * axes
    room[0] = max(
        6, sum(map(math.prod, sizes)) // math.prod(room[1:]) + rng.choice([-2, -1, -1, 0, 2])
    )
    by = [
        [[next(fresh) for _ in range(end - own + 1)] for own, end in zip(it, room, strict=True)]
        for it in sizes
    ]
    for chain in itertools.chain(*by):  # its literal t: the box starts at t or earlier
        clauses += [[-a, b] for a, b in itertools.pairwise(chain)] + [[chain[-1]]]
    for pair in itertools.combinations(range(count), 2):
        apart = []
        for axis, (a, b) in itertools.product(range(axes), (pair, pair[::-1])):
            apart.append(next(fresh))
            for start, literal in enumerate(by[b][axis]):
                before = start - sizes[a][axis]
                clauses.append(
                    [-apart[-1], -literal, *by[a][axis][before : before + 1] * (before >= 0)]
                )
        clauses.append(apart)
    if rng.random() < faults:
        clauses = [it for it in damaged(rng, clauses, list(range(1, next(fresh)))) if it]
    return clauses, [it[0][len(it[0]) // 2] for it in by]


def integer_sums(rng, faults=0.4):
    """Linear constraints as pysat.integer writes them."""
    pool, encoding = IDPool(), rng.choice(["order", "direct", "coupled"])
    numbers = [
        Integer(f"x{i}", 0, rng.randint(2, 5), encoding=encoding, vpool=pool)
        for i in range(rng.randint(3, 5))
    ]
    engine = IntegerEngine(vars=numbers, vpool=pool)
    for _ in range(rng.randint(2, 3)):
        total = sum(rng.choice([1, 1, 2, 3, 7, -1, -2]) * it for it in numbers)
        bound = rng.randint(2, 14)
        engine.add_linear(total <= bound if rng.random() < 0.5 else total >= bound)
    clauses = engine.clausify().clauses
    if rng.random() < faults:
        clauses = damaged(rng, clauses, list(range(1, pool.top + 1)))
    return [it for it in clauses if it]
