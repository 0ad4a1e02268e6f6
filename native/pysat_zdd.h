/* The whole boundary between Python and the native core. A task goes in, a job runs it, and the
 * job holds the outputs until it is freed. No function throws, aborts or keeps global state.
 * cffi reads the declarations between the two markers. */
#ifndef PYSAT_ZDD_H
#define PYSAT_ZDD_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* cffi: begin */

typedef struct pz_job pz_job;
typedef struct pz_proof pz_proof;

typedef struct {
  const int32_t *data;
  size_t size;
} pz_ints;

typedef struct {
  const void *data;
  size_t size;
} pz_bytes;

/* Clause i is the next sizes[i] literals. Its number in a proof is ids[i], or i + 1 without ids. */
typedef struct {
  pz_ints literals;
  pz_ints sizes;
  const int64_t *ids;
} pz_formula;

typedef enum {
  /* Linear and without recursion: fit for pz_run. */
  PZ_READ_DIMACS, /* text -> LITERALS, SIZES, comments in DATA; NUMBERS: declared variables and
                     clauses
                     (-1 without a header), highest variable, last line, 1 if it lacks its 0 */
  PZ_MARSHAL,     /* formula -> DATA */
  PZ_UNMARSHAL,   /* text -> LITERALS, SIZES; NUMBERS: the highest variable, if all was well */
  PZ_RENUMBER,    /* formula -> VARIABLES that occur, LITERALS over their positions from 1 */
  PZ_COMPONENTS,  /* formula -> LITERALS, SIZES, IDS by component; NUMBERS: clauses in each */
  PZ_CONNECT,     /* formula, a label in first for each variable that occurs -> in VARIABLES the
                     lowest that each is joined to by clauses in which the labels differ */
  PZ_RESTORE,     /* trail in first, literals in second, nv in bound -> the model in LITERALS;
                     NUMBERS: a clause of formula that second falsifies, or -1 */

  /* formula -> the residual in LITERALS, SIZES, IDS; the eliminated VARIABLES; TRAIL */
  PZ_UNITS,
  PZ_LOCAL,
  PZ_ZDD_BUCKETS,
  PZ_BDD_BUCKETS,
  PZ_ORIGINAL,
  PZ_NODE,
  PZ_CLAUSE,
  PZ_BDD_DIRECT,
  PZ_BDD_FROM_ZDD,

  PZ_MIN_DEGREE, /* formula, keep last -> an elimination order in VARIABLES, its tree depth first */
  PZ_MIN_FILL,   /* in LITERALS; NUMBERS: the width */
  PZ_MEASURE,    /* formula -> NUMBERS: nodes of its ZDD */
  PZ_ELABORATE,  /* formula, a solver's DRAT proof in file, its variables' names in first */
  PZ_CHECK,      /* formula, an LRAT proof in file -> NUMBERS: verified, steps, failing step */

  /* Clause sets in first and second, as flat diagrams -> a flat diagram in LITERALS */
  PZ_SET_BUILD,
  PZ_SET_UNION,
  PZ_SET_UNION_FREE,
  PZ_SET_DIFFERENCE,
  PZ_SET_MINIMAL,
  PZ_SET_DISTRIBUTE,
  PZ_SET_POSITIVE, /* this and the next three take their variable in bound */
  PZ_SET_NEGATIVE,
  PZ_SET_WITHOUT,
  PZ_SET_EXTRACT
} pz_kind;

typedef enum {
  PZ_DECIDE,  /* eliminate everything */
  PZ_BOUNDED, /* eliminate what stays within the bound */
  PZ_PROJECT, /* eliminate all but the kept variables */
  PZ_COUNT    /* keep the number of models over the kept variables; BDDs put it in TEXT, in hex */
} pz_goal;

typedef enum {
  PZ_DONE,
  PZ_REFUTED,
  PZ_CANCELLED,
  PZ_OUT_OF_WORK,
  PZ_OUT_OF_MEMORY,
  PZ_TOO_LARGE, /* the residual can't be listed; TEXT has its clauses and nodes, in hex */
  PZ_CUT_SHORT, /* a CDCL solver's proof ends before the empty clause */
  PZ_BAD_INPUT, /* TEXT has the cause */
  PZ_IO_ERROR,  /* NUMBERS has errno */
  PZ_FAILED     /* TEXT has the cause */
} pz_status;

typedef struct {
  pz_status status;
  int has_residual;                           /* also after a limit, if a valid one was reached */
  pz_bytes literals, sizes, variables, trail; /* of int32_t */
  pz_bytes ids, numbers;                      /* of int64_t */
  pz_bytes data, text;
} pz_outputs;

/* Everything that a task points to must outlive its job. Zero means "none" or "the default". */
typedef struct {
  pz_kind kind;
  pz_goal goal;
  pz_formula formula;
  pz_formula target; /* CHECK with has_target: clauses to derive, with nv in bound */
  int has_target;
  pz_ints levels; /* the diagram order; other variables follow by number */
  pz_ints order;  /* the elimination order; other variables follow by level */
  pz_ints groups; /* lengths of the runs in order that are quantified together */
  pz_ints keep;   /* variables that must stay, or with invert_keep the only ones that may go */
  int invert_keep;
  int64_t bound;
  int32_t first_fresh;   /* not 0: name shared nodes by variables from this one on */
  uint64_t max_literals; /* the largest residual to list */
  pz_ints first, second;
  pz_bytes text;
  int file;
  pz_proof *proof;
  int report_steps;
  int full_trail; /* else DECIDE drops a trail that grows long, and then has no residual */
  int threads;
  uint64_t step_budget, total_budget; /* in recursive calls */
  size_t memory_limit;
  uint32_t tiny_tables; /* for tests: start at this many nodes, collect and share at once */
} pz_task;

typedef struct {
  uint64_t steps, peak_nodes, work, collections, growths, shared_calls;
} pz_counters;

int pz_has_openmp(void);

/* Both return NULL only when there is no memory for the job itself. */
pz_job *pz_run(const pz_task *task);   /* on the calling thread */
pz_job *pz_start(const pz_task *task); /* on a thread of its own, with a stack that fits */

int pz_wait(pz_job *job, double seconds); /* 1 once the job has ended */
void pz_cancel(pz_job *job);
void pz_pause(pz_job *job, int paused);
pz_bytes pz_take_steps(pz_job *job); /* the step reports since the last call, a line each */
pz_counters pz_get_counters(const pz_job *job);
pz_outputs pz_get_outputs(const pz_job *job); /* once it has ended; in capitals above */
void pz_free(pz_job *job);                    /* cancels and waits first */

/* One proof may pass through several jobs in turn. The caller owns the file. */
pz_proof *pz_proof_open(int file, int lrat, int binary, int64_t clauses, int32_t variables);
int64_t pz_proof_added(const pz_proof *proof);
int32_t pz_proof_variables(const pz_proof *proof);
void pz_proof_free(pz_proof *proof);

/* For the forked child that runs a CDCL solver. It ends when its parent does, and with this exit
 * code if it dies of a failed allocation. Its standard streams go nowhere, and of the other
 * descriptors it keeps only those given, which must be in rising order and above 2. */
void pz_isolate_child(pz_ints descriptors, int out_of_memory_code);

/* cffi: end */

#ifdef __cplusplus
}
#endif
#endif
