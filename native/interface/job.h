/* What all families share: values, and how a job is set up, watched and ended. */

typedef struct pz_job pz_job;
typedef struct pz_proof pz_proof;

typedef struct {
  const int32_t *data;
  size_t size;
} pz_ints;

typedef struct {
  const int64_t *data;
  size_t size;
} pz_longs;

typedef struct {
  const double *data;
  size_t size;
} pz_reals;

typedef struct {
  const char *data;
  size_t size;
} pz_bytes;

/* A natural number of any size, its lowest byte first. */
typedef struct {
  pz_bytes bytes;
} pz_natural;

/* Clause i is the next sizes[i] literals. Its number in a proof is ids[i], or i + 1 without ids. */
typedef struct {
  pz_ints literals, sizes;
  pz_longs ids;
} pz_formula;

typedef struct {
  uint64_t nodes;
  pz_natural clauses;
} pz_size;

/* Memory that several jobs share, in bytes. The caller may change the limit while they run. */
typedef struct {
  size_t limit, used;
} pz_account;

typedef struct {
  int is_inline; /* run on the calling thread: only for jobs that are linear and don't recurse */
  int threads;
  size_t memory_limit;
  uint64_t step_budget, total_budget; /* in recursive calls */
  pz_proof *proof;
  int report_steps;
  uint32_t tiny_tables; /* for tests: start at this many nodes, collect and share at once */
  pz_account *account;  /* optional; the job keeps to its limit too */
  int wake_file;        /* unless it is 0, the job writes a byte to this descriptor as it ends */
} pz_setup;

typedef enum {
  PZ_DONE,
  PZ_REFUTED,
  PZ_CANCELLED,
  PZ_OUT_OF_WORK,
  PZ_OUT_OF_MEMORY,
  PZ_GAVE_UP,   /* the method does not decide this formula, whatever the budget */
  PZ_TOO_LARGE, /* the residual can't be listed */
  PZ_CUT_SHORT, /* a CDCL solver's proof ends before the empty clause */
  PZ_BAD_INPUT,
  PZ_IO_ERROR,
  PZ_FAILED
} pz_status;

typedef struct {
  pz_status status;
  pz_bytes cause;   /* of BAD_INPUT and FAILED */
  int error_number; /* of IO_ERROR */
} pz_ending;

typedef struct {
  uint64_t steps, peak_nodes, work, collections, growths, shared_calls, bytes;
} pz_counters;

/* An elimination step. The sides are a variable's two cofactors, or else what was conjoined. */
typedef struct {
  pz_ints variables;
  int sides_are_cofactors;
  pz_size left, right, result, formula;
  pz_formula listed; /* the result's clauses, if they are few */
} pz_step;

int pz_has_openmp(void);

int pz_wait(pz_job *job, double seconds); /* 1 once the job has ended */
void pz_cancel(pz_job *job);
void pz_pause(pz_job *job, int paused);
int pz_take_step(pz_job *job, pz_step *step); /* 0 if none waits; else valid until the next call */
pz_counters pz_get_counters(const pz_job *job);
pz_ending pz_get_ending(const pz_job *job); /* once it has ended */
void pz_free(pz_job *job);                  /* cancels and waits first */
