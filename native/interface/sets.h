/* The algebra of clause sets. A set is a flat diagram: its root, then (variable, pos, neg, rest)
 * for each node, children first. The list depends on the set alone, so equal sets are equal lists.
 */

typedef struct {
  pz_ints diagram;
  uint64_t nodes; /* as the paper counts them */
} pz_set_result;

typedef struct {
  pz_formula formula;
  int only_measure; /* leave the diagram out of the result */
} pz_build_set_task;

pz_job *pz_build_set(const pz_setup *, const pz_build_set_task *, pz_set_result *);

typedef enum {
  PZ_UNION, /* of the set and the other */
  PZ_UNION_FREE,
  PZ_DIFFERENCE,
  PZ_DISTRIBUTE,
  PZ_MINIMAL,  /* of the set alone */
  PZ_POSITIVE, /* of the set and the variable */
  PZ_NEGATIVE,
  PZ_WITHOUT,
  PZ_EXTRACT
} pz_operation;

typedef struct {
  pz_operation operation;
  pz_ints set, other;
  int32_t variable;
} pz_operate_task;

pz_job *pz_operate(const pz_setup *, const pz_operate_task *, pz_set_result *);
