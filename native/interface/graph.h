/* Which variables a formula has, and how its clauses connect them. */

typedef struct {
  pz_formula formula;
} pz_renumber_task;

typedef struct {
  pz_ints names;    /* the variables that occur, rising */
  pz_ints literals; /* over their positions in names, from 1 */
} pz_renumber_result;

pz_job *pz_renumber(const pz_setup *, const pz_renumber_task *, pz_renumber_result *);

typedef struct {
  pz_formula formula;
} pz_split_task;

typedef struct {
  pz_formula formula;    /* component by component */
  pz_ints clause_counts; /* of the components */
} pz_split_result;

pz_job *pz_split(const pz_setup *, const pz_split_task *, pz_split_result *);

/* Joins the variables of each clause in which the labels differ. Before that, variables with
 * negative labels that hang together, and meet only one other label, take that label. */
typedef struct {
  pz_formula formula;
  pz_ints labels; /* for the variables that occur, rising */
} pz_connect_task;

typedef struct {
  pz_ints labels;
  pz_ints leaders; /* for each of them, the lowest that it is joined to */
} pz_connect_result;

pz_job *pz_connect(const pz_setup *, const pz_connect_task *, pz_connect_result *);

typedef struct {
  pz_formula formula;
  int by_fill;       /* else by degree */
  pz_ints last;      /* variables to put after all others */
  int64_t max_width; /* if set, it gives up at a vertex with more neighbours */
  int is_thorough;   /* it breaks ties in several ways, for as long as that may pay */
} pz_order_task;

typedef struct {
  pz_ints elimination;
  pz_ints tree; /* the elimination tree, depth first: separators come above what they separate */
  int64_t width;
  double entries; /* of all steps' tables, each over a vertex's neighbours */
} pz_order_result;

pz_job *pz_order(const pz_setup *, const pz_order_task *, pz_order_result *);
