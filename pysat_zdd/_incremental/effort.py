"""How an incremental call's time is shared between the partner and the other techniques."""

from __future__ import annotations

# A call that needs no more conflicts than this costs what it costs with the partner alone.
FIRST_CONFLICTS = 1000
# Ctrl-C and the clock wait for a slice on the calling thread, so it has at most so many
# propagations. CaDiCaL has no such limit, and its first slice gets this over the literals.
INLINE_PROPAGATIONS, FIRST_CONFLICTS_TIMES_LITERALS = 500_000, 30_000_000
# Each slice restarts the partner's search, so slices grow: each by this part of those before it.
SLICE_GROWTH = 0.5
# Of a solver that can't be interrupted. A slice may take several times as long as the shortest one
# has, or all its time would go to getting started.
SLICE_SECONDS, SLICE_OVER_SHORTEST = 0.1, 3

# A solver takes memory for each number up to the highest variable, and most abort without it.
# The first figure is the least that any takes, and the second the most, with a table that moves.
BYTES_PER_VARIABLE, ADDRESSES_PER_VARIABLE = 30, 400
# So many variables need no look at the memory.
FEW_VARIABLES = 2**18

# Seconds that the partner has to itself: about what the first look at the clauses takes.
HEAD_START, HEAD_START_PER_LITERAL = 0.005, 2e-7
# It grows by this part of the time that the others have wasted since their last answer.
HEAD_START_PER_WASTE, MAX_ADDED_HEAD_START = 0.5, 2.0
# The partner's share. It doubles once the others have wasted so many seconds, and grows to at most
# so many times that.
PARTNER_SHARE, DOUBLING_WASTE, MOST_FAVOURED = 100, 0.1, 8
# The strongest CDCL solver joins with this share, after so many seconds.
CDCL_SHARE, CDCL_AFTER = 24, 0.3
# At most. So a tiny budget earns the others little, however long the partner takes to get going.
SECONDS_PER_CONFLICT = 2e-4

# Cores that may be taken out of a guess. Each takes little more than one propagation.
GUESS_REPAIRS = 60
# Slices that may end without an answer meanwhile. A good guess leaves only an easy rest.
GUESS_STALLS = 8
GUESS_CONFLICTS = 300

# The seconds for which an `RC2` tries PySAT's own search: some at least, and more for each that
# loading took. Once `minimize` has been needed, it gets this part of that time in each later call.
FIRST_TRY_SECONDS, FIRST_TRY_PER_LOADING, TRY_PER_MINIMIZING = 0.25, 1, 0.5
# Each of its calls assumes all selectors, so it also gets these seconds for each.
FIRST_TRY_PER_SELECTOR = 2e-5
# After this part of that time `minimize` starts beside it. They take turns on the calling thread.
FIRST_TRY_ALONE, ATTENDING_SECONDS, UNATTENDED_SECONDS = 0.3, 0.0005, 0.005

# In shrinking a conflict: how many times as long the partner gets after a refutation that names no
# group; the conflicts for turning one model into another, and the tries in a row that may fail.
PATIENCE_FOR_GROUPS, MENDING_CONFLICTS, MENDING_FAILURES = 4, 2000, 8
# Rotating a model may take about as long as finding it has.
PROPAGATIONS_PER_DETOUR = 200
