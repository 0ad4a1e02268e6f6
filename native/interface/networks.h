/* Questions about all models at once. A network is a list of terms, each of three numbers: a
 * variable and the terms for its being false and true, or 0 and two factors. A term stands for the
 * sum over its models of their weights. 0 names the term 1, 1 the term 0, and k + 1 the term k
 * places back. The factors of a product share no variable, the two sides of a choice have the same
 * ones unless one is 0, and the last term has all. */

/* Each is so many bytes, the lowest first, times 2 to its exponent. A negative length negates it.
 */
typedef struct {
  pz_bytes digits;
  pz_ints lengths;
  pz_longs exponents; /* only in results */
} pz_numbers;

typedef enum {
  PZ_TOTAL,
  PZ_MARGINALS, /* the total, and then its part in which each variable is true */
  PZ_SAMPLES,   /* the total, and models; no weight is negative */
  PZ_CHEAPEST,  /* the weights are costs, none negative: the least, and its model, or nothing */
  PZ_MODELS
} pz_query_kind;

typedef struct {
  pz_ints network, variables;
  pz_query_kind kind;
  pz_ints assumptions;
  pz_ints weighted; /* the literals that have one of the weights */
  pz_numbers weights;
  int is_rounded; /* to 64 bits, with an exponent of any size; no weight is negative */
  uint64_t models, seed;
  pz_ints cursor; /* from the last call for MODELS */
} pz_query_task;

typedef struct {
  pz_numbers numbers;
  pz_formula models; /* each with a literal for each variable, in their order */
  pz_ints cursor;    /* empty after the last model */
} pz_query_result;

pz_job *pz_query(const pz_setup *, const pz_query_task *, pz_query_result *);
