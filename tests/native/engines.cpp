// Every engine on random formulas against brute force, with tiny tables, proofs and memory limits;
// meant for AddressSanitizer and UBSan.
#include <random>

#include "harness.hpp"

namespace {

constexpr int kVariables = 12;

bool holds(const Cnf &cnf, unsigned bits) {
  const int32_t *literal = cnf.literals.data();
  for (int32_t size : cnf.sizes) {
    bool satisfied = false;
    for (; size--; literal++) satisfied |= (bits >> (std::abs(*literal) - 1) & 1) == (*literal > 0);
    if (!satisfied) return false;
  }
  return true;
}

unsigned bits_of(const Ints &literals) {
  unsigned bits = 0;
  for (int32_t literal : literals) bits |= literal > 0 ? 1u << (literal - 1) : 0;
  return bits;
}

// Each model of the residual must restore to one of the input, and each of the input satisfy it.
void check_residual(const Cnf &cnf, const Outcome &outcome) {
  int restored = 0;
  for (unsigned bits = 0; bits < 1u << kVariables; bits++) {
    const bool in_residual = outcome.status != PZ_REFUTED && holds(outcome.formula, bits);
    REQUIRE(in_residual || !holds(cnf, bits));
    if (!in_residual || restored++ % 97) continue;
    Ints model;
    for (int v = 1; v <= kVariables; v++) model.push_back(bits >> (v - 1) & 1 ? v : -v);
    pz_task task = task_for(PZ_RESTORE, outcome.formula);
    task.first = lend(outcome.trail);
    task.second = lend(model);
    task.bound = kVariables;
    REQUIRE(holds(cnf, bits_of(collect(pz_run(&task)).formula.literals)));
  }
}

void try_engine(const Cnf &cnf, pz_kind kind, pz_goal goal, std::mt19937 &random) {
  Ints order, keep;
  for (int i = 0; i < kVariables; i++) order.push_back(int32_t(1 + random() % kVariables));
  if (goal != PZ_DECIDE) keep.assign(order.begin(), order.begin() + 5);
  const Ints groups{3, 1, 4};
  TemporaryFile file;
  pz_task task = task_for(kind, cnf);
  task.goal = goal;
  task.keep = lend(keep);
  (random() % 2 ? task.order : task.levels) = lend(order);
  task.groups = lend(groups);
  task.tiny_tables = 64;
  task.threads = int(1 + random() % 3);
  task.full_trail = random() % 3 > 0;
  task.report_steps = random() % 2;
  task.memory_limit = random() % 6 ? 0 : 4000 + random() % 40000;
  if (random() % 2) {
    task.proof =
        pz_proof_open(file.rewound(), 1, random() % 2, int64_t(cnf.sizes.size()), kVariables);
  }
  const Outcome outcome = collect(pz_start(&task));
  REQUIRE(outcome.status <= PZ_REFUTED ||
          (task.memory_limit && outcome.status == PZ_OUT_OF_MEMORY));
  if (outcome.status == PZ_REFUTED || outcome.has_residual) {
    check_residual(cnf, outcome);
    pz_task check = task_for(PZ_CHECK, cnf);
    check.file = file.rewound();
    check.target = outcome.formula.lent();
    check.has_target = outcome.status != PZ_REFUTED;
    REQUIRE(!task.proof || collect(pz_run(&check)).numbers[0] == 1);
  }
  pz_proof_free(task.proof);
}

void try_the_rest(const Cnf &cnf) {
  unsigned models = 0;
  for (unsigned bits = 0; bits < 1u << kVariables; bits++) models += holds(cnf, bits);
  pz_task task = task_for(PZ_RENUMBER, cnf);
  const size_t occurring = collect(pz_run(&task)).variables.size();
  task = task_for(PZ_BDD_BUCKETS, cnf);
  task.goal = PZ_COUNT;
  task.invert_keep = 1;
  REQUIRE(std::stoul("0" + collect(pz_start(&task)).text, nullptr, 16)
              << (kVariables - occurring) ==
          models);

  for (pz_kind kind : {PZ_MIN_DEGREE, PZ_MIN_FILL}) {
    task = task_for(kind, cnf);
    const Outcome orders = collect(pz_start(&task));
    REQUIRE(orders.variables.size() == occurring && orders.formula.literals.size() == occurring);
  }
  task = task_for(PZ_COMPONENTS, cnf);
  REQUIRE(collect(pz_run(&task)).formula.literals.size() == cnf.literals.size());

  task = task_for(PZ_SET_BUILD, cnf);
  const Ints set = collect(pz_start(&task)).formula.literals;
  for (int kind = PZ_SET_UNION; kind <= PZ_SET_EXTRACT; kind++) {
    task = task_for(pz_kind(kind), {});
    task.first = task.second = lend(set);
    task.bound = 5;
    task.tiny_tables = 64;
    const Ints result = collect(pz_start(&task)).formula.literals;
    REQUIRE(result.size() % 4 == 1 && (kind != PZ_SET_UNION || result == set));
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
  task = task_for(PZ_ELABORATE, cnf);
  task.file = drat.holding(cases);
  task.proof = pz_proof_open(lrat.rewound(), 1, 0, int64_t(cnf.sizes.size()), kVariables);
  REQUIRE(collect(pz_start(&task)).status == PZ_REFUTED);
  pz_proof_free(task.proof);
  task = task_for(PZ_CHECK, cnf);
  task.file = lrat.rewound();
  REQUIRE(collect(pz_run(&task)).numbers[0] == 1);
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
    for (int kind = PZ_ZDD_BUCKETS; kind <= PZ_BDD_FROM_ZDD; kind++)
      try_engine(cnf, pz_kind(kind), PZ_DECIDE, random);
    for (int kind = PZ_UNITS; kind <= PZ_CLAUSE; kind++)
      try_engine(cnf, pz_kind(kind), PZ_PROJECT, random);
    for (pz_kind kind : {PZ_LOCAL, PZ_NODE, PZ_CLAUSE}) try_engine(cnf, kind, PZ_BOUNDED, random);
    try_the_rest(cnf);
  }
  std::printf("engines: %u formulas\n", rounds);
}
