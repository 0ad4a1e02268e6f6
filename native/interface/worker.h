/* For a process that runs a piece of work, such as a CDCL solver. */

/* From here on the process ends when this parent does, and with this exit code if it dies of a
 * failed allocation. */
void pz_become_worker(int parent, int out_of_memory_code);

typedef struct {
  pz_formula formula;
  pz_bytes library; /* the path of one that is loaded */
} pz_kissat_task;

typedef struct {
  pz_ints model; /* up to the highest variable */
} pz_kissat_result;

/* GAVE_UP if the library does not export Kissat. It can't be cancelled, and Kissat may abort. */
pz_job *pz_run_kissat(const pz_setup *, const pz_kissat_task *, pz_kissat_result *);
