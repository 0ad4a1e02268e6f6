"""How much work goes into a formula's meaning and its parts."""

# In literals. Smaller components are bundled, as each part costs a job.
SMALL_COMPONENT = 40
# With so few variables any order will do.
TRIVIAL_VARIABLES = 16
# A linear program that takes more pivots for each row and column is going in circles.
PIVOTS_PER_LINE = 20

# Constraints are worth using if they stand for at least one in so many clauses.
CLAUSES_PER_ENCODED = 10
# In recursive calls, for the encodings that take a BDD. It grows in each round until all are read.
FIRST_READING_WORK, READING_GROWTH, MOST_READING_WORK = 4_000_000, 6, 100_000_000
# What a longer reading keeps of its share, while too little has been read to be of use.
DOUBTFUL_READING = 1 / 16
# Rounds of the program that fits weights, the multiples tried, and earlier weights tried before it.
WEIGHING_ROUNDS, WEIGHT_SCALES, LIKELY_WEIGHTS = 100, (1, 2, 3, 4, 6, 12, 60, 1024), 4
# Of each kind. The rows are dense, so with more the program is slower than further rounds are.
CHOICES_PER_ROUND = 100
# For the cliques that gates and implications form. A tick is about a clause looked at.
CLIQUE_TICKS, CLIQUE_TICKS_PER_LITERAL = 3_000_000, 10
# If gates and integers explain this share of the clauses, sums don't wait for a longer reading.
TELLING_GAIN = 1 / 4
