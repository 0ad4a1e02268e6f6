"""How much work the techniques of `minimize` do at a time."""

# RC2 first gets so many seconds in this process, if the problem has at most so many literals.
QUICK_SECONDS, QUICK_LITERALS = 0.02, 30_000

# The share of a search for models counts so many times until there is one.
BEFORE_FIRST_MODEL = 3

# The CDCL solver that improves models: conflicts for a try, and propagations between two reports.
CONFLICTS_PER_TRY, PROPAGATIONS_PER_REPORT = 1000, 1_000_000
# The conflicts grow with each pass that gains nothing, up to these.
MOST_CONFLICTS = 30_000
# A move that repairs cores gives up after so many.
REPAIRS = 20

# The solver that tightens a bound: conflicts for a try, the steps that the bound has at least, and
# the most clauses for it. It rounds its weights afresh once the cost has fallen to this percentage.
CONFLICTS_UNDER_BOUND, FINEST_BOUND, LARGEST_TOTALIZER, OUTDATING_PERCENT = 2000, 130, 400_000, 60

# Minimum and sum starts again if the best cost has fallen by one in so many parts.
OUTDATING_PARTS = 20
# A neighbourhood's first size in variables, and the factor by which success and failure change it.
FIRST_NEIGHBOURHOOD, NEIGHBOURHOOD_GROWTH = 100, 1.25
# Work for a neighbourhood's diagrams, and the most neighbours that a variable may have there.
NEIGHBOURHOOD_WORK, WIDEST_NEIGHBOURHOOD = 400_000, 60

# The work for each try at meeting in the middle. The first, some 50 ms, is also a neighbourhood's.
HALVES_ROUNDS = [30_000_000 * 4**it for it in range(9)]
# It takes no more variables. Most of these would have to be ruled out by their cost.
MOST_HALVED = 300

# HiGHS takes no larger problem whole, in literals. It gets so many nodes for that, and then so many
# for each neighbourhood. One that takes more pivots was too large.
LARGEST_MIP, WHOLE_NODES, NEIGHBOURHOOD_NODES, NEIGHBOURHOOD_PIVOTS = 200_000, 500, 30, 3000

# For each piece of branch and cut, some 50 ms.
SUM_WORK = 1_500_000
# It starts again if better models have closed one in so many parts of its gap.
OUTDATING_ROOM = 8
# Its share counts so many times while it has the highest lower bound.
LEADING = 3

# For a cluster's task that searches neighbourhoods.
NEIGHBOURHOOD_SECONDS = 0.5
