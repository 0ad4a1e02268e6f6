/* Splits a cube, which is a list of assumed literals, into cubes that cover it. The choice of the
 * variables is a heuristic, and nothing rests on it. */

typedef struct {
  pz_formula formula;
  pz_ints cube;
  int32_t depth;   /* the most literals to add */
  int32_t free;    /* a part with no more free variables is not split again */
  pz_ints allowed; /* the variables that may be added, or none for all */
} pz_look_ahead_task;

typedef struct {
  pz_formula cubes; /* the leaves of a binary tree, each with the given cube first */
  pz_ints free;     /* of each; 0 if it seems to be refuted or satisfied */
} pz_look_ahead_result;

pz_job *pz_look_ahead(const pz_setup *, const pz_look_ahead_task *, pz_look_ahead_result *);
