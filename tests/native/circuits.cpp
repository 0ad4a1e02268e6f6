// The jobs on circuits, and merging in local elimination, against brute force; meant for
// AddressSanitizer and UBSan.
#include <random>

#include "harness.hpp"

namespace {

constexpr int kInputs = 5, kVariables = 13;

// Few distinct inputs make equal gates likely. A lost clause leaves a gate one-sided.
Cnf random_circuit(std::mt19937 &random) {
  Cnf cnf;
  const auto literal = [&](int most) { return int(1 + random() % most) * (random() % 2 ? 1 : -1); };
  for (int out = kInputs + 1; out <= kVariables; out++) {
    const int reach = random() % 10 ? (random() % 2 ? out - 1 : 3) : kVariables;
    const int a = literal(reach), b = literal(reach), c = literal(reach);
    const std::vector<Ints> kinds[] = {{{-out, a}, {-out, b}, {out, -a, -b}},
                                       {{-out, a, b}, {-out, -a, -b}, {out, -a, b}, {out, a, -b}},
                                       {{-out, -a, b}, {-out, a, c}, {out, -a, -b}, {out, a, -c}}};
    for (const Ints &clause : kinds[random() % 3]) {
      if (random() % 30) cnf.add(clause);
    }
  }
  for (auto left = random() % 14; left; left--) cnf.add({literal(kVariables), literal(kVariables)});
  for (int v = 1; v <= kVariables; v++) cnf.add({v, -v});
  return cnf;
}

unsigned count_models(const Cnf &cnf) {
  unsigned models = 0;
  for (unsigned bits = 0; bits < 1u << kVariables; bits++) models += holds(cnf, bits);
  return models;
}

void try_method(const Cnf &cnf, unsigned models, pz_circuit_method method, std::mt19937 &random) {
  Ints all;
  for (int v = 1; v <= kVariables; v++) all.push_back(v);
  pz_circuit_task task{cnf.lent(), method, pz_input_order(random() % 2), int(random() % 2), 0, {}};
  if ((task.counts = random() % 2)) task.shown = lend(all);
  TemporaryFile file;
  pz_setup setup{};
  setup.tiny_tables = 64;
  setup.report_steps = random() % 2;
  setup.memory_limit = random() % 6 ? 0 : 4000 + random() % 60000;
  const pz_status surveyed = Ended(pz_survey_circuit, task, setup).status;
  REQUIRE(surveyed == PZ_DONE || (setup.memory_limit && surveyed == PZ_OUT_OF_MEMORY));
  if (random() % 2) {
    setup.proof = pz_proof_open(file.rewound(), 1, 0, int64_t(cnf.sizes.size()), kVariables);
  }
  const Ended ended(pz_decide_circuit, task, setup);
  if (ended.status == PZ_REFUTED) {
    REQUIRE(!models && (!setup.proof || refutes(cnf, file.rewound())));
  } else if (ended.status != PZ_DONE) {
    REQUIRE(setup.memory_limit && ended.status == PZ_OUT_OF_MEMORY);
  } else if (task.counts) {
    const uint8_t *const bytes = reinterpret_cast<const uint8_t *>(ended->models.bytes.data);
    REQUIRE(models && models == bytes[0] + 256u * bytes[1]);
  } else {
    const Ended whole(pz_restore, {ended->residual, ended->trail, {}, kVariables});
    REQUIRE(holds(cnf, bits_of(copy_of(whole->model))));
  }
  pz_proof_free(setup.proof);
}

void try_elimination(const Cnf &cnf) {
  TemporaryFile file;
  pz_setup setup{};
  setup.proof = pz_proof_open(file.rewound(), 1, 0, int64_t(cnf.sizes.size()), kVariables);
  const Ended ended(pz_eliminate, elimination(cnf, PZ_LOCAL, PZ_BOUNDED), setup);
  const pz_check_task check{cnf.lent(), kVariables, file.rewound(), ended.status == PZ_DONE,
                            ended->residual};
  REQUIRE(Ended(pz_check, check)->is_verified);
  pz_proof_free(setup.proof);
}

}  // namespace

int main(int count, char **arguments) {
  const unsigned rounds = count > 1 ? unsigned(std::atoi(arguments[1])) : 150;
  for (unsigned seed = 0; seed < rounds; seed++) {
    std::mt19937 random(seed);
    const Cnf cnf = random_circuit(random);
    const unsigned models = count_models(cnf);
    for (pz_circuit_method method : {PZ_TRUTH_TABLES, PZ_FUNCTIONS}) {
      try_method(cnf, models, method, random);
    }
    try_elimination(cnf);
  }
  std::printf("circuits: %u formulas\n", rounds);
}
