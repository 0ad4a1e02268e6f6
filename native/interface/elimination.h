/* Eliminating variables, and the way back from a model of what is left. */

typedef enum {
  PZ_UNITS,
  PZ_LOCAL,
  PZ_ZDD_BUCKETS,
  PZ_BDD_BUCKETS,
  PZ_ORIGINAL,
  PZ_NODE,
  PZ_CLAUSE,
  PZ_BDD_DIRECT,
  PZ_BDD_FROM_ZDD,
  PZ_NUMBER_BUCKETS /* as BDD_BUCKETS, and then it sums out the variables that must stay */
} pz_engine;

typedef enum {
  PZ_DECIDE,  /* eliminate everything */
  PZ_BOUNDED, /* eliminate what stays within the growth */
  PZ_PROJECT, /* eliminate all that may go */
  PZ_COUNT,   /* keep the number of models over the variables that must stay */
  PZ_COMPILE  /* give the network of those models; only for BDD_BUCKETS and NUMBER_BUCKETS */
} pz_goal;

/* Of LOCAL, beside resolution. */
typedef enum {
  PZ_SUBSTITUTION = 1,
  PZ_MERGING_GATES = 2,
  PZ_PROBING = 4,
  PZ_SUBSUMPTION = 8,
  PZ_VIVIFICATION = 16
} pz_technique;

typedef struct {
  pz_formula formula;
  pz_engine engine;
  pz_goal goal;
  pz_ints levels; /* the diagram order; other variables follow by number */
  pz_ints order;  /* the elimination order; other variables follow by level */
  pz_ints groups; /* lengths of the runs in order that are quantified together */
  pz_ints frozen; /* variables that must stay */
  int has_named;  /* then all variables must stay but the named ones */
  pz_ints named;
  int64_t growth;        /* allowed in a step: nodes for NODE, else clauses */
  int32_t first_fresh;   /* name shared nodes by variables from this one on */
  uint64_t max_literals; /* the largest residual to list */
  int full_trail;        /* else DECIDE drops a trail that grows long, and then has no residual */
  int skipped;           /* a sum of techniques that BOUNDED leaves out */
  int reencodes;         /* DECIDE's buckets name shared nodes first; it refutes or gives up */
  /* For NUMBER_BUCKETS with DECIDE: a model's true literals may cost so much, which is below 2^30.
   * The residual is a model, as unit clauses. */
  pz_ints costly, costs;
  int32_t allowed;
  pz_ints pinned; /* for LOCAL with COUNT: variables that stay even if others define them */
  /* For NUMBER_BUCKETS, and for BDD_BUCKETS with COUNT or COMPILE: inequalities that hold too.
   * Their variables occur in the formula. */
  pz_constraints constraints;
} pz_eliminate_task;

typedef struct {
  int has_residual; /* also after a limit, if a valid one was reached */
  pz_formula residual;
  pz_ints eliminated, trail;
  pz_natural models; /* from buckets with COUNT */
  pz_size unlisted;  /* after TOO_LARGE */
  pz_formula core;   /* the clauses that a refutation has used, if that is known */
  pz_ints network;
} pz_eliminate_result;

pz_job *pz_eliminate(const pz_setup *, const pz_eliminate_task *, pz_eliminate_result *);

typedef struct {
  pz_formula residual;
  pz_ints trail;
  pz_ints model;     /* of the residual; variables that it leaves out are false */
  int32_t variables; /* of the input */
} pz_restore_task;

typedef struct {
  int64_t false_clause; /* of the residual, from 1; then there is no model */
  pz_ints model;
} pz_restore_result;

pz_job *pz_restore(const pz_setup *, const pz_restore_task *, pz_restore_result *);
