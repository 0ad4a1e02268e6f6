"""The constants of the loop."""

# Seconds between looks at the clock and the memory: quick to a person, and cheap.
TICK = 0.01
# Seconds for which a piece keeps its core. Shorter turns would lose the processor's caches. Later
# in a call a turn is this part of the time so far, up to the longest.
TURN, TURN_PER_SECOND, LONGEST_TURN = 0.02, 0.02, 0.2
# Where results must repeat, time is counted in work. Its unit is a recursive call of the core.
SECONDS_PER_WORK = 1e-7
# After so many seconds without word from an executor, the caller runs the piece as well.
SILENT_SECONDS = 3
# The bytes of an interpreter. Like the caller's own, a worker's do not count towards the limit.
INTERPRETER_BYTES = 10 << 20
# A call's stacks, code and small objects are in no account. So many bytes of the memory limit are
# left for them, but no more than this part of it.
UNCOUNTED_BYTES, MOST_UNCOUNTED = 4 << 20, 1 / 8
# How often a cluster is asked for its workers, and how long one keeps a process for its next task.
SECONDS_BETWEEN_ROLL_CALLS, RESTING_SECONDS = 0.5, 1.0
# The part of a Dask worker's memory limit that its process and our tasks may reach.
USABLE_WORKER_MEMORY = 0.7
