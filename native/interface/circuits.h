/* Formulas that encode a circuit, with its gates taken as functions of its inputs. */

typedef enum {
  PZ_MERGING,      /* no more than all methods do: merge equal gates, propagate, try some inputs */
  PZ_TRUTH_TABLES, /* try all inputs; for a proof, this builds BDDs */
  PZ_FUNCTIONS     /* build a BDD for each gate */
} pz_circuit_method;

/* The levels of the inputs: each beside those that it meets in a gate, or as a walk finds them. */
typedef enum { PZ_INTERLEAVED, PZ_DEPTH_FIRST } pz_input_order;

typedef struct {
  pz_formula formula;
  pz_circuit_method method;
  pz_input_order order;
  int depth;  /* of the search for equal gates; each step costs up to four times the last */
  int counts; /* the models over the shown variables; else one model is found */
  pz_ints shown;
} pz_circuit_task;

pz_job *pz_decide_circuit(const pz_setup *, const pz_circuit_task *, pz_eliminate_result *);

/* All zero for a formula that is no circuit. */
typedef struct {
  int64_t gates, merged;
  int is_swept;     /* a greater depth would merge no more */
  int is_decided;   /* by MERGING; else what follows is set */
  int64_t inputs;   /* that the constraints depend on */
  int suits_tables; /* all constraints, or some deep ones, depend on few inputs */
} pz_survey_result;

pz_job *pz_survey_circuit(const pz_setup *, const pz_circuit_task *, pz_survey_result *);
