/* Symmetry: permutations of the literals that keep a formula's meaning, and clauses that rule out
 * all but the first of the assignments that they map to each other. */

typedef struct {
  pz_formula formula;
  pz_constraints constraints; /* the exact ones stand for their supports */
  pz_ints frozen;             /* variables that no permutation moves */
  int32_t variables;          /* fresh ones come after these */
  uint64_t ticks;             /* a tick is about an edge of the formula's graph looked at */
  double least_share; /* of the variables, that permutations which are more than local must move */
  int is_for_solver;  /* only a verdict and one model are wanted, so encodings may be left out */
  int is_provable;    /* order only what has a proof: interchangeable values */
} pz_order_models_task;

typedef struct {
  /* Satisfiable if the input is, under any values of the frozen variables. Empty if there is too
   * little symmetry. A proof derives its clauses, and deletes all others. */
  pz_formula formula;
  uint64_t added, clauses;  /* its last ones, which order; those that the task's supports count */
  pz_constraints unencoded; /* they belong to it, in place of their encodings */
  int is_relaxed;           /* encodings are left out, and a model may not extend to them */
  int32_t variables;
  pz_formula permutations; /* each a list of variables, and after each variable its image */
  double bits;             /* the binary logarithm of how many permutations those generate */
  int32_t values;          /* how many are ordered, if it is only those */
  int is_cut_short;        /* more ticks might find more */
} pz_order_models_result;

pz_job *pz_order_models(const pz_setup *, const pz_order_models_task *, pz_order_models_result *);
