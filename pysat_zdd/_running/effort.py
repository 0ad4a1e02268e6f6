"""How time and work are shared out among plans and the CDCL solver."""

from __future__ import annotations

from .._binding.elimination import Goal

# Seconds between looks at the clock, the signals and the rival: quick to a person, and cheap.
TICK = 0.01
# Early in a race the looks are closer, so that an answer waits for only this part of the time.
SHORTEST_TICK, DELAY = 0.002, 0.02
# Seconds that the program's own fork waits for an import of ours, in case it holds what that needs.
LONGEST_IMPORT = 10

# A step's budget in the first round. Reading the formula already costs work for each literal.
FIRST_BUDGET, BUDGET_PER_LITERAL = 16_000, 4
# For each round. All earlier rounds together then cost a third of the last.
GROWTH = 4
# No plan will finish that needs more.
MAX_BUDGET = 2**50
# The whole budget, in steps. Only in deciding are there many steps of even cost.
STEPS_PER_TOTAL = {Goal.DECIDE: 256, Goal.PROJECT: 32, Goal.COUNT: 16, Goal.COMPILE: 16}
# A plan that can't take more than so many steps' budgets runs to its end, on all threads.
SURE_STEPS = 128
# At worst; it says how many plans can run side by side within the memory limit.
BYTES_PER_WORK = 100
# In literals. Smaller components are bundled, as each part costs a job.
SMALL_COMPONENT = 40
# After so long without word from an executor the caller, which is idle anyway, runs its plans too.
SILENT_SECONDS = 3

# A first try in this process spares small formulas the fork; it takes some milliseconds at most.
QUICK_LITERALS, QUICK_WORK = 20_000, 1_000_000  # the work is conflicts times literals
# An encoding whose inputs are all set takes little more than propagation.
EXTENDING_CONFLICTS = 10_000
# With few threads the diagrams are active for a first moment, and then for a share of the time. On
# one core the solver has half of it meanwhile. Two threads are often the halves of one core.
FREE_SECONDS, SHARE_BY_THREADS = 0.06, {1: 0.25, 2: 0.5}
# Seconds: about what loading and an easy solve take. With a whole core to spare, waiting saves the
# solver next to nothing.
HEAD_START_PER_LITERAL, HEAD_START_WITH_SPARE_CORE = 1e-6, 2e-7
# In seconds and literals. Most arguments are found before the sprinter starts. On a larger formula
# it takes too much of the memory's bandwidth from the first solver.
SPRINT_AFTER, SPRINT_SECONDS, LARGEST_SPRINTED = 0.2, 1.5, 100_000
# What the diagrams keep of that core, by the rounds of plans that have failed. Where MiniSat beats
# Kissat it takes about half the time, so it needs most of the core.
SHARES_BESIDE_SPRINTER = 0.5, 0.15
# Seconds until a first reserve solver takes a core from the diagrams; the next waits twice as long.
# Most plans that win have won by then, and preprocessing has been worth its time.
PATIENCE, PATIENCE_PER_LITERAL = 0.5, 2e-6
# What the diagrams keep of their last core, and the seconds of it that they earn in a rest: turns
# that are any shorter lose the processor's caches.
SHARE_BESIDE_RESERVE, TURN = 0.5, 0.03
# After so many seconds a solver on an ordered formula is the likelier one, and the diagrams keep
# this share of their last core, or twice as much for promising work.
FAVOURITE_AFTER, SHARE_BESIDE_FAVOURITE = 1.0, 0.12
