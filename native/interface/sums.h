/* Branch and cut on inequalities. The core propagates, learns, cuts and branches; its caller solves
 * the linear programs, and nothing rests on what it says of them. */

/* A search that passes through several jobs in turn. */
typedef struct pz_tree pz_tree;

pz_tree *pz_tree_open(size_t memory_limit);
void pz_tree_free(pz_tree *tree);

typedef struct {
  pz_tree *tree;
  pz_formula formula;
  pz_constraints constraints;
  pz_ints cube;       /* literals that are assumed: the search is then of one subtree */
  int is_frugal;      /* small factors matter more than few leaves, as a proof will be written */
  int has_cost_bound; /* the last constraint is one, without a support, and may be tightened */
} pz_plant_task;

typedef struct {
  pz_reals costs; /* to minimise, for each column; all columns lie between 0 and 1 */
} pz_plant_result;

pz_job *pz_plant(const pz_setup *, const pz_plant_task *, pz_plant_result *);

typedef enum { PZ_UNSOLVED, PZ_OPTIMAL, PZ_INFEASIBLE } pz_relaxation;

/* It ends with REFUTED if the cube is, and else soon with DONE. */
typedef struct {
  pz_tree *tree;
  pz_relaxation relaxation; /* of the program that the last job has asked for */
  pz_reals values, duals;   /* by column and by row; for an infeasible one, a dual ray */
  int64_t bound; /* if it is higher than the cost bound's, that takes it and the search goes on */
} pz_branch_task;

typedef struct {
  int has_model, asks;
  pz_ints model;         /* without the variables of encodings */
  int64_t refuted_bound; /* the lowest under which a sum at the root can't hold, or else 0 */
  /* Changes to the program that it asks for. Some rows go, and new ones start at these entries. */
  pz_ints removed, starts, columns;
  pz_reals entries, row_lower, row_upper;
  pz_ints changed;
  pz_reals lower, upper;
  uint64_t ticks, depth;
  uint64_t leaves, conflicts; /* so far: those that a linear program has found, and all */
} pz_branch_result;

pz_job *pz_branch(const pz_setup *, const pz_branch_task *, pz_branch_result *);

typedef struct {
  pz_tree *tree; /* if it has not ended but has refuted a bound, the argument is for that bound */
} pz_harvest_task;

typedef struct {
  pz_argument argument; /* a model, or a derivation that ends with the clause against the cube */
  pz_ints splits;       /* of a search that has not ended: the best variables to branch on */
} pz_harvest_result;

pz_job *pz_harvest(const pz_setup *, const pz_harvest_task *, pz_harvest_result *);
