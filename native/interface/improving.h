/* Searches for cheap models. Each model is appraised. */

typedef struct {
  pz_formula formula;
  pz_constraints constraints; /* inequalities that hold too, without supports */
  pz_ints costly;             /* literals that cost something if true, with no variable twice */
  pz_longs costs;             /* positive, and together at most 2^PZ_HEAVIEST_BITS */
} pz_problem;

/* A local search that passes through several jobs in turn. */
typedef struct pz_walker pz_walker;

pz_walker *pz_walker_open(size_t memory_limit);
void pz_walker_free(pz_walker *walker);

typedef struct {
  pz_walker *walker;
  pz_problem problem; /* this and the seed are read by the first job */
  uint64_t seed;
  pz_ints start; /* literals to go on from */
  uint64_t ticks;
} pz_walk_task;

typedef struct {
  int has_model; /* that is cheaper than all before it */
  pz_ints model;
  int has_ended;            /* no model can be cheaper, or there is none */
  uint64_t fewest_violated; /* clauses and inequalities, at any time so far */
} pz_walk_result;

pz_job *pz_walk(const pz_setup *, const pz_walk_task *, pz_walk_result *);

/* What is left of a problem if all but some related variables keep the values of a model. */
typedef struct {
  pz_problem problem;
  pz_ints model;
  uint64_t seed;
  uint64_t size; /* the most variables to leave free */
} pz_neighbourhood_task;

typedef struct {
  pz_problem problem;
  int is_whole; /* no variable has been fixed by choice */
} pz_neighbourhood_result;

pz_job *pz_neighbourhood(const pz_setup *, const pz_neighbourhood_task *,
                         pz_neighbourhood_result *);

/* The cheapest model, from a table of half the variables. */
typedef struct {
  pz_problem problem;
  int64_t below; /* what a model's cost must be; positive */
  uint64_t work; /* with 0 it only looks for a weighted equation */
} pz_halves_task;

typedef struct {
  int has_weighted_equation;
  int has_model;
  pz_ints model;
  int is_exhausted; /* no model is cheaper than that one, or if there is none, than `below` */
} pz_halves_result;

pz_job *pz_halves(const pz_setup *, const pz_halves_task *, pz_halves_result *);

/* Extends values to the variables of encodings. It gives up if those don't follow easily. */
typedef struct {
  pz_formula formula;
  pz_ints values;
} pz_complete_task;

typedef struct {
  pz_ints model;
} pz_complete_result;

pz_job *pz_complete(const pz_setup *, const pz_complete_task *, pz_complete_result *);

/* Checks a model, and says what it pays. It gives up on values that are no model. */
typedef struct {
  pz_formula formula;
  pz_constraints constraints; /* inequalities, whose supports it ignores */
  pz_ints costly;
  /* The last variables are selectors, one for each of these clauses. Each gets its clause's value.
   */
  pz_formula soft_clauses;
  int32_t variables;
  pz_ints values; /* any other variable is false, unless that costs something */
} pz_appraise_task;

typedef struct {
  pz_ints model;
  pz_ints paid; /* places among the costly literals */
} pz_appraise_result;

pz_job *pz_appraise(const pz_setup *, const pz_appraise_task *, pz_appraise_result *);
