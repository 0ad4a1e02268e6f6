/* For the forked child that runs a CDCL solver. */

/* The child ends when its parent does, and with this exit code if it dies of a failed allocation.
 * Its standard streams go nowhere, and of the other descriptors it keeps only those given, which
 * must be in rising order and above 2. */
void pz_isolate_child(pz_ints descriptors, int out_of_memory_code);

typedef struct {
  pz_formula formula;
  pz_bytes library; /* the path of one that is loaded */
} pz_kissat_task;

typedef struct {
  pz_ints model; /* up to the highest variable */
} pz_kissat_result;

/* GAVE_UP if the library does not export Kissat. It can't be cancelled, and Kissat may abort. */
pz_job *pz_run_kissat(const pz_setup *, const pz_kissat_task *, pz_kissat_result *);
