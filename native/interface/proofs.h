/* Writing proofs, continuing them with a CDCL solver's steps, and checking them. */

/* One proof may pass through several jobs in turn. The caller owns the file. */
pz_proof *pz_proof_open(int file, int lrat, int binary, int64_t clauses, int32_t variables);
int64_t pz_proof_added(const pz_proof *proof);
int32_t pz_proof_variables(const pz_proof *proof);
void pz_proof_free(pz_proof *proof);

typedef struct {
  pz_formula formula;
  int drat_file;
  pz_ints names; /* of the solver's variables, if it got the formula renumbered */
  /* To join the steps of several solvers, which follow each other in the file and end at these
   * bytes. Each conclusion follows from the steps before its place, and outlasts them. */
  pz_longs ends;
  pz_formula conclusions;
  pz_longs places;
} pz_elaborate_task;

typedef struct {
  int64_t steps_read;
} pz_elaborate_result;

pz_job *pz_elaborate(const pz_setup *, const pz_elaborate_task *, pz_elaborate_result *);

/* Between these two, jobs refute a formula with the literals as further unit clauses. The proof
   then gains only the clause of their negations. */
typedef struct {
  pz_ints literals;
} pz_suppose_task;

typedef struct {
  pz_longs ids; /* of the unit clauses */
  int32_t guard;
  int64_t definition;
} pz_suppose_result;

pz_job *pz_suppose(const pz_setup *, const pz_suppose_task *, pz_suppose_result *);

typedef struct {
  pz_ints literals;
  int32_t guard; /* this and the next as pz_suppose gave them */
  int64_t definition;
} pz_conclude_task;

typedef struct {
  int64_t id;
} pz_conclude_result;

pz_job *pz_conclude(const pz_setup *, const pz_conclude_task *, pz_conclude_result *);

/* Deletes clauses from the proof. */
typedef struct {
  pz_formula formula;
} pz_forget_task;

typedef struct {
  int64_t deleted;
} pz_forget_result;

pz_job *pz_forget(const pz_setup *, const pz_forget_task *, pz_forget_result *);

typedef struct {
  pz_formula formula;
  int32_t variables; /* of the formula */
  int lrat_file;
  int has_target; /* then the proof is to derive the target, and need not refute */
  pz_formula target;
} pz_check_task;

typedef struct {
  int is_verified;
  int64_t steps, failing_step;
  pz_bytes reason;
} pz_check_result;

pz_job *pz_check(const pz_setup *, const pz_check_task *, pz_check_result *);
