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
   * PZ_DIGIT_BITS bits, the lowest comes first, and with one digit the sum of the weights fits too.
   */
  pz_longs digits;
  pz_ints lengths;
  int32_t variables; /* fresh ones come after these */
  int last_is_roomy; /* then its BDD may have as many nodes as one without weights */
} pz_encode_task;

typedef struct {
  pz_formula formula;
  pz_ints counts; /* of each constraint's clauses */
  int32_t variables;
  int64_t tautologies; /* among the clauses before */
} pz_encode_result;

pz_job *pz_encode(const pz_setup *, const pz_encode_task *, pz_encode_result *);

/* Reads the encodings that stand in runs of clauses. */
typedef struct {
  pz_formula formula;
  uint64_t work; /* in recursive calls, for the runs that take a BDD */
  /* From clauses that still stand in their places. A run with just that support is not read again.
   */
  pz_constraints earlier;
  /* The clauses from the first to before the end encode stated constraints, and are not read. */
  uint64_t first_stated, end_of_stated;
  pz_ints used; /* variables with a use beside the clauses, which are therefore not auxiliary */
} pz_recover_task;

typedef struct {
  pz_constraints found;
  /* Those that equal weights don't describe. Each has an automaton, whose first number says how
   * many of its literals are inputs. Any further ones are selectors. It is exact if weights fit. */
  pz_constraints unweighed;
  pz_formula automata;
  uint64_t unread_clauses; /* for lack of work */
  uint64_t clauses;        /* that the supports count */
} pz_recover_result;

pz_job *pz_recover(const pz_setup *, const pz_recover_task *, pz_recover_result *);

/* Finds what the other clauses imply, once the encodings have been read. */
typedef struct {
  pz_formula formula;
  pz_constraints known;
  uint64_t ticks; /* for the cliques */
} pz_relate_task;

typedef struct {
  pz_constraints cliques;     /* at most one of each, by propagation */
  pz_constraints sums;        /* over integers */
  pz_ints digits;             /* the clauses that define what only those sums use */
  pz_formula ordered, direct; /* the literals of integers in each encoding */
  pz_ints understood;         /* the clauses that any of these, or a known constraint, stands for */
  pz_ints superseded; /* the places of known constraints on digits, whose clauses a sum has */
} pz_relate_result;

pz_job *pz_relate(const pz_setup *, const pz_relate_task *, pz_relate_result *);

/* Finds tasks or rectangles that can't overlap, and compares their load or area with the room that
 * propagation leaves them. It ends with REFUTED if they don't fit. */
typedef struct {
  pz_formula formula;
  pz_ints probes; /* literals under each of which it tries that too */
} pz_pack_task;

typedef struct {
  pz_ints failed;    /* the probes that no model has */
  pz_ints groups;    /* for each set that can't overlap, its members and its dimensions */
  pz_longs overload; /* the last one: the members, what they need, and the room */
} pz_pack_result;

pz_job *pz_pack(const pz_setup *, const pz_pack_task *, pz_pack_result *);

/* The formula without its tautologies, and without the clauses that a support lists. */
typedef struct {
  pz_formula formula;
  pz_ints support;
} pz_leave_out_task;

typedef struct {
  pz_formula formula;
} pz_leave_out_result;

pz_job *pz_leave_out(const pz_setup *, const pz_leave_out_task *, pz_leave_out_result *);

/* Puts inequalities in the place of their encodings. An encoding goes only if it is exact, and if
 * its auxiliary variables are private: none is visible, or occurs in anything else that is left. So
 * the models stay the same, apart from those variables. Of two that overlap, the earlier goes. */
typedef struct {
  pz_formula formula;
  pz_constraints constraints; /* only inequalities */
  pz_ints visible;
} pz_replace_encodings_task;

typedef struct {
  pz_formula formula;         /* the other clauses, without tautologies */
  pz_constraints constraints; /* without supports, and without those that always hold */
  uint64_t replaced;          /* the number of clauses that they stand for */
} pz_replace_encodings_result;

pz_job *pz_replace_encodings(const pz_setup *, const pz_replace_encodings_task *,
                             pz_replace_encodings_result *);

/* Tries weights on an automaton. A choice is the inputs whose literals are false, counted from 0.
 */
typedef struct {
  pz_ints automaton;
  pz_longs weights;
  int wants_choices;
  int64_t most, least; /* that an accepted choice should weigh, and a rejected one */
} pz_weigh_task;

typedef struct {
  int64_t heaviest, lightest; /* of those accepted, and of those rejected */
  pz_formula too_heavy, too_light;
} pz_weigh_result;

pz_job *pz_weigh(const pz_setup *, const pz_weigh_task *, pz_weigh_result *);

/* Guesses an automaton's weights from its tables. */
typedef struct {
  pz_ints automaton;
} pz_read_weights_task;

typedef struct {
  pz_longs weights;
} pz_read_weights_result;

pz_job *pz_read_weights(const pz_setup *, const pz_read_weights_task *, pz_read_weights_result *);

typedef enum { PZ_HEAVIEST_BITS = 40, PZ_DIGIT_BITS = 62 } pz_widths;
