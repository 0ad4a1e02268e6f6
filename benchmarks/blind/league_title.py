"""Decide whether a basketball club can still finish level with the top of its league.
Each remaining game is one variable, and a totalizer caps the further wins of each rival."""

import itertools
import random

from pysat.card import CardEnc, EncType
from pysat.formula import CNF

ANSWER = False
CONTENDERS, STRAGGLERS, MEETINGS = 16, 5, 2


def table():
    rng = random.Random(109)
    pairs = itertools.combinations(range(CONTENDERS + STRAGGLERS), 2)
    games = [pair for pair in pairs for _ in range(MEETINGS) if rng.random() < 0.8]
    rng.shuffle(games)
    may_win = [0] * CONTENDERS + [rng.randint(4, 5) * CONTENDERS // 3 for _ in range(STRAGGLERS)]
    head_to_head = [game for game in games if max(game) < CONTENDERS]
    for game in head_to_head[1:]:
        may_win[rng.choice(game)] += 1
    return games, may_win


def build():
    games, may_win = table()
    formula = CNF()
    top = len(games)
    for club, limit in enumerate(may_win):
        wins = [n if game[0] == club else -n for n, game in enumerate(games, 1) if club in game]
        if limit < len(wins):
            cap = CardEnc.atmost(wins, limit, top_id=top, encoding=EncType.totalizer)
            top = max(top, cap.nv)
            formula.extend(cap.clauses)
    return formula


def natural(m):
    games, may_win = table()
    wins = [[] for _ in may_win]
    for home, away in games:
        home_wins = m.new_bool_var("")
        wins[home].append(home_wins)
        wins[away].append(1 - home_wins)
    for results, limit in zip(wins, may_win, strict=True):
        m.add(sum(results) <= limit)
