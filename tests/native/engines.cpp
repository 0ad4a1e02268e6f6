// Every engine on random formulas against brute force, with tiny tables, proofs and memory limits;
// meant for AddressSanitizer and UBSan.
#include <random>

#include "harness.hpp"

namespace {

constexpr int kVariables = 12;

// Each model of the residual must restore to one of the input, and each of the input satisfy it.
void check_residual(const Cnf &cnf, bool refuted, const pz_eliminate_result &result) {
  const Cnf residual = copy_of(result.residual);
  int restored = 0;
  for (unsigned bits = 0; bits < 1u << kVariables; bits++) {
    const bool in_residual = !refuted && holds(residual, bits);
    REQUIRE(in_residual || !holds(cnf, bits));
    if (!in_residual || restored++ % 97) continue;
    Ints model;
    for (int v = 1; v <= kVariables; v++) model.push_back(bits >> (v - 1) & 1 ? v : -v);
    const Ended whole(pz_restore, {result.residual, result.trail, lend(model), kVariables});
    REQUIRE(whole->model.size == kVariables && holds(cnf, bits_of(copy_of(whole->model))));
  }
}

void try_engine(const Cnf &cnf, pz_engine engine, pz_goal goal, std::mt19937 &random) {
  Ints order, frozen;
  for (int i = 0; i < kVariables; i++) order.push_back(int32_t(1 + random() % kVariables));
  if (goal != PZ_DECIDE) frozen.assign(order.begin(), order.begin() + 5);
  const Ints groups{3, 1, 4};
  TemporaryFile file;
  pz_eliminate_task task = elimination(cnf, engine, goal);
  task.frozen = lend(frozen);
  (random() % 2 ? task.order : task.levels) = lend(order);
  task.groups = lend(groups);
  task.full_trail = random() % 3 > 0;
  task.reencodes = goal == PZ_DECIDE && engine <= PZ_BDD_BUCKETS && random() % 3 == 0;
  pz_setup setup{};
  setup.tiny_tables = 64;
  setup.threads = int(1 + random() % 3);
  setup.report_steps = random() % 2;
  setup.memory_limit = random() % 6 ? 0 : 4000 + random() % 40000;
  if (random() % 2) {
    setup.proof =
        pz_proof_open(file.rewound(), 1, random() % 2, int64_t(cnf.sizes.size()), kVariables);
  }
  const Ended ended(pz_eliminate, task, setup);
  const bool refuted = ended.status == PZ_REFUTED;
  if (task.reencodes && ended.status == PZ_GAVE_UP) {
    unsigned bits = 0;
    while (!holds(cnf, bits)) REQUIRE(++bits < 1u << kVariables);
  } else {
    REQUIRE(ended.status <= PZ_REFUTED || (setup.memory_limit && ended.status == PZ_OUT_OF_MEMORY));
  }
  if (refuted || ended->has_residual) {
    check_residual(cnf, refuted, ended.result);
    const pz_check_task check{cnf.lent(), kVariables, file.rewound(), !refuted, ended->residual};
    REQUIRE(!setup.proof || Ended(pz_check, check)->is_verified);
  }
  pz_proof_free(setup.proof);
}

void try_the_rest(const Cnf &cnf) {
  unsigned models = 0, counted = 0;
  for (unsigned bits = 0; bits < 1u << kVariables; bits++) models += holds(cnf, bits);
  const size_t occurring = Ended(pz_renumber, {cnf.lent()})->names.size;
  pz_eliminate_task counting = elimination(cnf, PZ_BDD_BUCKETS, PZ_COUNT);
  counting.has_named = 1;
  const Ended count(pz_eliminate, counting);
  for (size_t i = count->models.bytes.size; i-- > 0;) {
    counted = counted << 8 | uint8_t(count->models.bytes.data[i]);
  }
  REQUIRE(counted << (kVariables - occurring) == models);

  for (int by_fill : {0, 1}) {
    const Ended orders(pz_order, {cnf.lent(), by_fill, {}, 0, by_fill});
    REQUIRE(orders->elimination.size == occurring && orders->tree.size == occurring);
  }
  REQUIRE(Ended(pz_split, {cnf.lent()})->formula.literals.size == cnf.literals.size());

  const Ints set = copy_of(Ended(pz_build_set, {cnf.lent(), 0})->diagram);
  pz_setup setup{};
  setup.tiny_tables = 64;
  for (int operation = PZ_UNION; operation <= PZ_EXTRACT; operation++) {
    const Ended made(pz_operate, {pz_operation(operation), lend(set), lend(set), 5}, setup);
    REQUIRE(made->diagram.size % 4 == 1 &&
            (operation != PZ_UNION || copy_of(made->diagram) == set));
  }
  if (models) return;

  // A DRAT proof by cases: all clauses over the first k variables, for falling k.
  std::string cases;
  for (int k = kVariables - 1; k > 0; k--) {
    for (unsigned signs = 0; signs < 1u << k; signs++) {
      for (int v = 1; v <= k; v++) cases += std::to_string(signs >> (v - 1) & 1 ? v : -v) + " ";
      cases += "0\n";
    }
  }
  TemporaryFile drat, lrat;
  setup.proof = pz_proof_open(lrat.rewound(), 1, 0, int64_t(cnf.sizes.size()), kVariables);
  REQUIRE(Ended(pz_elaborate, {cnf.lent(), drat.holding(cases), {}, {}, {}, {}}, setup).status ==
          PZ_REFUTED);
  pz_proof_free(setup.proof);
  REQUIRE(refutes(cnf, lrat.rewound()));
}

}  // namespace

int main(int count, char **arguments) {
  const unsigned rounds = count > 1 ? unsigned(std::atoi(arguments[1])) : 60;
  for (unsigned seed = 0; seed < rounds; seed++) {
    std::mt19937 random(seed);
    Cnf cnf;
    for (auto clauses = random() % 90; clauses; clauses--) {
      Ints clause(random() % 40 ? 2 + (random() % 7 + 2) / 3 : random() % 20 > 0);
      for (int32_t &literal : clause)
        literal = int32_t(1 + random() % kVariables) * (random() % 2 ? 1 : -1);
      cnf.add(clause);
    }
    for (int engine = PZ_ZDD_BUCKETS; engine <= PZ_BDD_FROM_ZDD; engine++)
      try_engine(cnf, pz_engine(engine), PZ_DECIDE, random);
    for (int engine = PZ_UNITS; engine <= PZ_CLAUSE; engine++)
      try_engine(cnf, pz_engine(engine), PZ_PROJECT, random);
    for (pz_engine engine : {PZ_LOCAL, PZ_NODE, PZ_CLAUSE})
      try_engine(cnf, engine, PZ_BOUNDED, random);
    try_the_rest(cnf);
  }
  std::printf("engines: %u formulas\n", rounds);
}
