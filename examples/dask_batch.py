"""Use a Dask cluster both ways: a formula for each worker, and one formula's plans over all.

Pass a scheduler's address, or nothing for a cluster on this machine.
"""

import sys

from distributed import Client
from pysat.examples.genhard import PHP

from pysat_zdd import solve

NAMES = {True: "SAT", False: "UNSAT", None: "unknown"}

if __name__ == "__main__":
    local = {"n_workers": 2, "host": "127.0.0.1", "dashboard_address": None}
    with Client(sys.argv[1]) if sys.argv[1:] else Client(**local) as client:
        sizes = range(8, 14, 2)
        batch = client.map(solve, [PHP(holes).clauses for holes in sizes], threads=1, time_limit=60)
        for holes, result in zip(sizes, client.gather(batch), strict=True):
            print(f"{holes} holes: {NAMES[result.status]}")

        result = solve(PHP(16), executor=client.get_executor())
        print(f"16 holes: {NAMES[result.status]}, by {result.stats.plan}")
