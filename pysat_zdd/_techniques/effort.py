"""How much work each technique does, and which results are good enough.

Work is counted in recursive calls of the core. A tick, about a clause looked at, is a part of one.
"""

from __future__ import annotations

from .._binding.elimination import Goal

TICKS_PER_CALL = 4

# A plan's budget for a step, in its first round. Reading the formula costs work for each literal.
FIRST_BUDGET, BUDGET_PER_LITERAL = 16_000, 4
# For each round. All earlier rounds together then cost a third of the last.
GROWTH = 4
# No plan will finish that needs more.
MAX_BUDGET = 2**50
# The whole budget, in steps. Only in deciding are there many steps of even cost.
STEPS_PER_TOTAL = {Goal.DECIDE: 256, Goal.PROJECT: 32, Goal.COUNT: 16, Goal.COMPILE: 16}
# A plan that fails is charged so many steps' budgets, which is about what a wrong one takes.
CHARGED_STEPS = 4
# A plan that can't take more than so many steps' budgets runs to its end, on all threads.
SURE_STEPS = 128
# A technique works on so many parts of a formula side by side.
PARTS_AT_ONCE = 16
# Buckets are sure to be small if no variable has more neighbours than this.
NARROW = 28

# A first try in this process spares small formulas a worker; it takes some milliseconds at most.
QUICK_LITERALS, QUICK_WORK = 20_000, 1_000_000  # the work is conflicts times literals
# Bytes of address space without which a solver is not even loaded.
SOLVER_ADDRESSES = 32 << 20
MINISAT_BYTES_PER_LITERAL = 30  # of the formula that it has loaded
# An encoding whose inputs are all set takes little more than propagation.
EXTENDING_CONFLICTS = 10_000

# networkx can't be interrupted, and searches a graph of this size in a fraction of a second.
MAX_NODES, MAX_EDGES, BYTES_PER_EDGE = 40_000, 200_000, 600
# The variables of a longer clause are joined in a path, as a clique would be most of the graph.
MAX_CLIQUE = 70
# A narrower grid is easy under any good order.
SHORTEST_ROW = 5
# With fewer, naming the shared nodes of a grid costs more than it saves.
CLAUSES_PER_CELL = 12
# Where names pay, a step costs less than reading the formula. Elsewhere the plain plan is quicker.
REENCODED_WEIGHT = 1 / 8

# Ticks for each stage of the first search for an argument: some milliseconds, and a small part of
# what a CDCL solver takes to load the formula.
FIRST_TICKS, TICKS_PER_LITERAL = 1_000_000, 1
# A search that was cut short is repeated, each time with so many times the ticks.
SEARCHES, SEARCH_GROWTH = 11, 4
# A glance at a formula starts no stage after so many ticks.
GLANCE_TICKS = 1_000_000
# An argument that has been found is nearly always right.
ARGUMENT_WEIGHT = 64

# Branch and cut counts work of some 30 ns each. This is its first round's.
FIRST_SUM_WORK = 1_000_000
# HiGHS takes about so many bytes for each entry, and for each row or column.
BYTES_PER_ENTRY, BYTES_PER_LINE = 150, 600
# A pivot's work beside one for each row, and the entries that make one more. Starting takes some.
PIVOT_WORK, ENTRIES_PER_WORK, PIVOTS_PER_START, TICKS_PER_WORK = 300, 20, 30, 4
# Between looks at the limits, though each costs a new factorisation.
WORK_PER_LOOK, FEWEST_PIVOTS = 2_000_000, 100
# Where fewer conflicts come from the linear programs, a CDCL solver does the same job better, and
# the search keeps this part of its share.
CONFLICTS_PER_LEAF, UNPROMISING = 4, 1 / 32
# It is not judged on its first few conflicts.
CREDITED_LEAVES = 5
# The least that it keeps where constraints stand for less than half the clauses.
MOSTLY_CLAUSES = 1 / 16
# A guess leaves the encodings among the clauses, which makes each branch slow.
WORK_ON_A_GUESS = 500_000_000
# A search that takes more is split, if there are threads or workers, and so is each piece.
PIECE_WORK, FIRST_SPLITS = 300_000_000, 3

# For the search for symmetry: half a second, and if that is cut short with too little, ten.
SYMMETRY_TICKS = 100_000_000, 2_000_000_000
# In literals. Up to here it looks at the plain clauses too.
SEARCHED_TWICE = 300_000
# Permutations that move a smaller share of the variables are not worth a solver of their own.
LEAST_MOVED = 1 / 4
# What share of the symmetry, in bits, must leave the assumptions alone for the rest to be given up.
BITS_FOR_CORES = 1 / 2
# Of each permutation, in the trace.
SHOWN_MOVES = 12

# Telling a stray clause takes a search three steps deep from each of its variables.
PART_TICKS_PER_LITERAL = 200
# Only the largest parts get plans, and none with less than one in so many clauses.
PARTS, SMALLEST_PART_SHARE = 2, 20

# Shares of the budget: a grid is nearly always right when it is found, pruning gives the smallest
# projections, and a second engine on the same order seldom does better than the first.
GRID_WEIGHT, PRUNING_WEIGHT, FALLBACK_WEIGHT = 4, 8, 0.5

# Counting asks a CDCL solver about parts of up to so many literals. A call can't be interrupted, so
# it has few conflicts, and few conflicts times literals.
LARGEST_FOR_ORACLE, ORACLE_CONFLICTS, ORACLE_WORK = 1_000_000, 3_000, 50_000_000
# That solver takes about so many bytes for each literal, and for each variable.
ORACLE_BYTES_PER_LITERAL, ORACLE_BYTES_PER_VARIABLE = 80, 400
# Its work, in recursive calls.
WORK_PER_PROPAGATION, WORK_PER_CONFLICT, WORK_PER_CALL, WORK_PER_VALUE = 2, 300, 500, 3
# The backbone is looked for after the first round. Where a round costs more, in literals, there is
# a glance before it: a few calls, and more while half of them succeed.
SMALLEST_FOR_GLANCE, GLANCE_CALLS = 10_000, 12
# The search ends after so many calls without an answer, or so many calls times variables.
BACKBONE_HARD_CALLS, BACKBONE_VALUES = 3, 10_000_000
# For the encodings that take a BDD to read.
COUNTING_READING_WORK = 4_000_000
# Definitions are mostly shown at once or not at all. The search takes up to about a second.
LARGEST_FOR_DEFINITIONS = 200_000
DEFINING_CONFLICTS, DEFINING_HARD_CALLS, DEFINING_WORK = 500, 8, 20_000_000
# Listing goes on in pieces of this much work. A model costs one more for every so many before it.
LISTING_WORK, CROWDING = 1_000_000, 16
# In all, once the diagrams have run out of memory: a few seconds.
LAST_LISTING_WORK = 50_000_000
# Past this many models, or values in them all, they are not few.
MOST_LISTED, MOST_LISTED_VALUES, BYTES_PER_LISTED_VALUE = 200_000, 10_000_000, 40
# A plan that gives no core is tried under so many assumptions. A core of many would slow MaxSAT.
LARGEST_WHOLE_CORE = 4
# Summing out: the widest order by degree that gets one by fill too, and that one's share if it is
# narrow, as it is then sure to finish.
WIDEST_FILLED, NARROW_WEIGHT = 200, 4
# Its share beside a bound on most of the variables.
SUMMING_BOUND_WEIGHT = 1 / 4

# The largest residual to list, and what each literal takes as Python's lists and ours.
MAX_LITERALS, BYTES_PER_LITERAL = 50_000_000, 100
# In literals; pruning a larger projection would take minutes.
MAX_PRUNED = 2_000_000
# A projection this many times the input is taken at once; else the search goes on for so many
# times its work so far.
ACCEPTED_GROWTH, PATIENCE = 4, 16
# In clauses; no other plan will make so many into few.
HOPELESS = 2**40

# A circuit's truth tables know their cost, and give up early if the budget is short of it. So a
# large share costs the other plans little.
TABLE_WEIGHT, TABLE_PROMISE = 2, 32
# In literals. Budgets grow with the formula but a gate's BDD should not, so a larger circuit gets a
# smaller share.
SMALL_CIRCUIT = 30_000
# The search for equal gates goes deeper in each round. The last takes up to half a minute.
SWEEP_DEPTHS = 6

# Preprocessing at effort 1 reasons for less time than elimination takes, or 0.1 s.
# No solver needs help with so few variables.
EASY_VARIABLES = 32
# Ticks for each stage of the search, and for all stages together.
BRIEF_TICKS, MOST_TICKS, MOST_TICKS_PER_LITERAL = 1_000_000, 2_000_000, 4
# Work for each plan, and the most literals that get more plans than the arguments.
PLAN_WORK, PLAN_WORK_PER_LITERAL, LARGEST_PLANNED = 20_000, 2, 40_000
# For branch and cut: the most literals, and how many times its first work it gets if it promises
# well. With finding weights and importing HiGHS, that is up to a second.
LARGEST_SUMMED, BRIEF_SHARE = 150_000, 4
# With more neighbours to a variable, no bucket fits that work.
WIDEST_PLANNED = 40
# Bytes with which reasoning and elimination can't run each other out of memory, side by side.
ROOMY, ROOM_PER_LITERAL = 2**28, 1000
# In literals. From about here a database outgrows the processor's caches.
LARGE_PART = 250_000

# For each piece of the local search, some 10 ms, and the bytes that it holds.
WALK_TICKS, WALK_TICKS_PER_LITERAL, WALK_BYTES_PER_LITERAL = 3_000_000, 10, 80
# What it keeps of its share in `solve` if no constraints have been read.
WALKING_ON_CLAUSES = 1 / 8

# In counting, a plan goes to a cluster only once its steps may take longer than the journey.
LEAST_SENT_BUDGET = 250_000
# A solver that exchanges units does so after so many conflicts, and then after ever more. Each time
# it probes so many of its variables.
FIRST_EXCHANGE, EXCHANGE_GROWTH, PROBED_VARIABLES = 10_000, 1.5, 2000
# Seeded solvers get one in so many of a cluster's slots, up to this number. More would add little.
SLOTS_PER_SOLVER, MOST_REMOTE_SOLVERS = 4, 16
