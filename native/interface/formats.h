/* Formulas from text, and from and to the bytes of Python's marshal module. */

typedef struct {
  pz_bytes text;
} pz_read_dimacs_task;

typedef struct {
  pz_formula formula;
  pz_bytes comments; /* a line each */
  int has_header;
  int64_t declared_variables, declared_clauses;
  int32_t highest_variable;
  int64_t last_line;         /* that has a header or a literal; after BAD_INPUT the one at fault */
  int64_t surplus_zero_line; /* of a lone 0 after the header's last clause */
  int lacks_last_zero;
} pz_read_dimacs_result;

pz_job *pz_read_dimacs(const pz_setup *, const pz_read_dimacs_task *, pz_read_dimacs_result *);

typedef struct {
  pz_formula formula;
} pz_marshal_task;

typedef struct {
  pz_bytes marshalled;
} pz_marshal_result;

pz_job *pz_marshal(const pz_setup *, const pz_marshal_task *, pz_marshal_result *);

typedef struct {
  pz_bytes marshalled;
} pz_unmarshal_task;

typedef struct {
  int is_formula; /* lists of plain integers that are all literals */
  pz_formula formula;
  int32_t highest_variable;
} pz_unmarshal_result;

pz_job *pz_unmarshal(const pz_setup *, const pz_unmarshal_task *, pz_unmarshal_result *);
