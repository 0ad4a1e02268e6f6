/* Arguments: constraints that follow from the clauses, and sums of them that can't hold. */

/* How an inequality follows from those that its sum lists. */
typedef enum {
  PZ_SUM,         /* it is their sum, and its own entry is empty */
  PZ_ROUNDING,    /* their sum can't hold beside the divisor times its negation */
  PZ_CLIQUE,      /* at most one literal is false: for any two, one of them says that */
  PZ_PROPAGATION, /* it is a clause: with its literals false they propagate in turn to a conflict */
  /* It is the first with one more term. If that literal is false, the others make enough of its
   * literals true: each has that one, and lets at most one be false. */
  PZ_LIFTING
} pz_rule;

typedef struct {
  pz_constraints constraints;
  int32_t modulus;  /* without one, inequalities are added up */
  pz_formula sums;  /* each a list of constraints, counted from 0 */
  pz_longs factors; /* beside those */
  /* With cubes, the constraints are over atoms 1, 2, ..., each the disjunction of its cubes. */
  pz_formula cubes;
  pz_ints atom_of_cube;
  int has_model; /* then that is the whole argument */
  pz_ints model;
  /* With these, each sum derives an inequality, which later sums count after the constraints. */
  pz_constraints derived;
  pz_ints rules;
  pz_longs divisors;
} pz_argument;

/* What one search leaves for the next, on a formula that may have changed in any way. */
typedef struct {
  pz_constraints constraints;
  pz_longs fingerprints; /* of the clauses that the supports count */
} pz_recovered;

typedef struct {
  pz_formula formula;
  uint64_t ticks;      /* for each stage of the search; a tick is about a clause looked at */
  uint64_t most_ticks; /* no stage starts after so many; 0 for no such limit, and for a system */
  int wants_facts;     /* short of an answer, sums that leave one variable or two */
  int wants_recovered;
  pz_constraints known; /* from this very formula; with any, only they are added up */
  pz_recovered earlier; /* what still holds of it is not searched for again */
} pz_search_task;

typedef struct {
  pz_argument argument;  /* without sums and model if none was found */
  pz_constraints system; /* inequalities, unless they were seen to have a fractional solution */
  int is_cut_short;      /* more ticks might find more */
  uint64_t ticks;
  pz_ints guess; /* literals that may be close to a model, as they satisfy the main inequalities */
  pz_recovered recovered;
} pz_search_result;

pz_job *pz_search(const pz_setup *, const pz_search_task *, pz_search_result *);

/* Trusts nothing in the argument: it ends with GAVE_UP unless each constraint follows from the
 * formula and each sum comes out. A sum that leaves one variable or two adds its clauses to the
 * residual. A clause with the id 0 only holds its place, and is not used. */
typedef struct {
  pz_formula formula;
  pz_argument argument;
  int wants_core;
  pz_constraints stated; /* by the input; only a proof derives one of these from its support */
  int needs_proof; /* then a derivation must fit the step's budget with its proof */
} pz_prove_task;

pz_job *pz_prove(const pz_setup *, const pz_prove_task *, pz_eliminate_result *);

/* What a clause needs to count as no stray one. All but the first keep binary clauses anyway. */
typedef enum {
  PZ_ON_CYCLES, /* other clauses join its variables in three steps */
  PZ_TWO_NEAR,  /* they join two of them in two steps */
  PZ_ALL_NEAR   /* both */
} pz_closeness;

/* What is left of an encoding when stray clauses are gone. */
typedef struct {
  pz_formula formula;
  uint64_t ticks;
  pz_closeness closeness;
} pz_find_part_task;

typedef struct {
  pz_formula part;
} pz_find_part_result;

pz_job *pz_find_part(const pz_setup *, const pz_find_part_task *, pz_find_part_result *);

/* The unit clauses that it takes to shorten clauses of the formula to those given, or to a
 * conflict. */
typedef struct {
  pz_formula formula, shortened;
} pz_trace_units_task;

typedef struct {
  pz_ints units;
} pz_trace_units_result;

pz_job *pz_trace_units(const pz_setup *, const pz_trace_units_task *, pz_trace_units_result *);
