/* What a formula means beside its clauses: inequalities, equations and parities. Input states them,
 * recovery finds them in the clauses, and arguments read them. */

typedef enum {
  PZ_AT_LEAST, /* the weights of the true literals add up to the bound, or more */
  PZ_EXACTLY,
  PZ_PARITY /* to the bound, modulo 2 */
} pz_relation;

typedef struct {
  pz_formula literals; /* a list for each constraint, with no variable twice */
  pz_ints relations;
  pz_longs bounds;
  /* For each, the clauses that it follows from, counted from 0 and without tautologies. With none,
   * it follows by unit propagation. */
  pz_formula supports;
  /* Beside the literals, or none if all are 1. Only an inequality has others. They are positive,
   * and a constraint's add up to at most 2^PZ_HEAVIEST_BITS. */
  pz_longs weights;
  /* For each, or none if all are 0: whether the support's other variables occur nowhere else, and
   * have values that satisfy it wherever the constraints with that support hold. */
  pz_ints exact;
} pz_constraints;

/* Clauses for constraints; docs/formats.md defines them. */
typedef struct {
  pz_formula formula;  /* the clauses that come before them */
  pz_formula literals; /* as above. No inequality is always true, or has a weight over its bound */
  pz_ints relations;   /* not EXACTLY */
  /* For each constraint the weights and then the bound, in so many digits each. A digit has
   * PZ_DIGIT_BITS bits, the lowest comes first, and with one digit the sum of the weights fits too. */
  pz_longs digits;
  pz_ints lengths;
  int32_t variables; /* fresh ones come after these */
} pz_encode_task;

typedef struct {
  pz_formula formula;
  pz_ints counts; /* of each constraint's clauses */
  int32_t variables;
  int64_t tautologies; /* among the clauses before */
} pz_encode_result;

pz_job *pz_encode(const pz_setup *, const pz_encode_task *, pz_encode_result *);

typedef enum { PZ_HEAVIEST_BITS = 40, PZ_DIGIT_BITS = 62 } pz_widths;
