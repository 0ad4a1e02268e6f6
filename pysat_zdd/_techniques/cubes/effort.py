"""How cube and conquer spends its time."""

# Seconds for a task, and for one while other cores are waiting for cubes.
TASK_SECONDS, HURRIED_SECONDS = 1.0, 0.1
# A task gets cubes for so many times its seconds, at the latest pace.
SUPPLY = 2
# A cube that takes more conflicts is split again. One that takes few could have been larger.
MOST_CONFLICTS, FEW_CONFLICTS = 1000, 100
# How the free variables at which splitting stops change after each of these two.
AFTER_TOO_MANY, AFTER_FEW = 0.97, 1.001
# The literals that one look-ahead adds.
DEPTH = 4
# A longer core is not tried on the cubes of other tasks.
LONGEST_COVERING = 12

# Its share counts so many times while the cubes go at a steady pace. That is so if the latest tasks
# have had this part of the average pace, and if at most so many times the work so far is left.
PROMISE, STEADY, HORIZON = 50, 1 / 8, 1000
# The tasks that make up the latest pace take so many seconds, or this part of all.
LATEST_SECONDS, LATEST_PART = 1.5, 1 / 4
# The log has a line for each such part of the cubes.
LOGGED_PART = 0.05

# Counting: the seconds that a cube gets, and the literals that are added to one that needs more.
COUNTING_SECONDS, COUNTING_DEPTH = 2.0, 3
