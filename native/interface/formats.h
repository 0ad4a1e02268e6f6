/* Formulas from text, and from and to the bytes of Python's marshal module. */

typedef struct {
  pz_bytes text;
  int takes_constraints; /* else the lines of CNF+, KNF and XOR are errors in DIMACS */
  int is_weighted;       /* it is WCNF unless a header says otherwise */
} pz_read_task;

/* How a constraint's terms compare to its bound. The last five are parts of OPB that are no
 * constraints. An objective and the variables that are shown have the bound 0. The cost of the next
 * constraint, and the cost that no model may reach, have no terms. */
typedef enum {
  PZ_NOT_BELOW,
  PZ_NOT_ABOVE,
  PZ_EQUAL,
  PZ_ABOVE,
  PZ_BELOW,
  PZ_ODD,
  PZ_MINIMIZE,
  PZ_MAXIMIZE,
  PZ_SHOW,
  PZ_SOFT,
  PZ_TOP
} pz_sense;

typedef struct {
  pz_formula formula;
  /* A line each. The counters' lines that start with w or vp are among them, as they stand. */
  pz_bytes comments;
  pz_longs comment_lines; /* their numbers */
  pz_bytes format;        /* the word after p, in lower case */
  int has_header;
  int64_t declared_variables, declared_clauses;
  int32_t highest_variable;
  int64_t last_line;         /* that has a header or a literal; after BAD_INPUT the one at fault */
  int64_t surplus_zero_line; /* of a lone 0 after the header's last clause */
  int lacks_last_zero;       /* or in OPB the last semicolon */
  int ends_within_line;      /* the text ends in a clause or with a bound, and has no line end */
  /* The constraints as they are written. The numbers are each one's weights and then its bound; for
   * INT64_MIN take the next word of the long numbers. */
  pz_formula constraints;
  pz_ints senses;
  pz_longs numbers;
  pz_bytes long_numbers;
  pz_formula products; /* in OPB: the literals that each 0 among the constraints' stands for */
  /* In WCNF: a word for each clause, which is h or its weight, and the header's top if it has one.
   */
  int is_weighted;
  pz_bytes weights, top;
  pz_bytes names; /* in OPB: a line for each variable, or else the letter before all numbers */
} pz_read_result;

pz_job *pz_read_dimacs(const pz_setup *, const pz_read_task *, pz_read_result *);
pz_job *pz_read_opb(const pz_setup *, const pz_read_task *, pz_read_result *);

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
