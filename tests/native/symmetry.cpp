// Ordered formulas against brute force, and their proofs; meant for AddressSanitizer and UBSan.
#include <random>

#include "harness.hpp"

namespace {

constexpr int kVariables = 12;

// Any columns of the table can be swapped, unless there is a stray clause.
Cnf symmetric(std::mt19937 &random) {
  const int width = 3 + int(random() % 2);
  Cnf cnf;
  for (int row = 0; row < kVariables / width && random() % 4; row++) {
    Ints any;
    for (int column = 1; column <= width; column++) any.push_back(row * width + column);
    cnf.add(any);
  }
  const auto cell = [&] { return int(random() % (kVariables / width)) * width; };
  const auto sign = [&] { return random() % 4 ? -1 : 1; };
  for (auto left = 1 + random() % 8; left; left--) {
    const int first = cell(), second = cell(), signs[] = {sign(), sign()}, is_across = random() % 2;
    for (int a = 1; a <= width; a++) {
      for (int b = 1; b <= width; b++) {
        if ((a != b) == is_across) cnf.add({signs[0] * (first + a), signs[1] * (second + b)});
      }
    }
  }
  if (random() % 4 == 0) cnf.add({sign() * (cell() + 1)});
  return cnf;
}

bool is_satisfiable(const Cnf &cnf) {
  return Ended(pz_eliminate, elimination(cnf, PZ_BDD_BUCKETS)).status == PZ_DONE;
}

}  // namespace

int main() {
  std::mt19937 random(1);
  int ordered = 0, proved = 0;
  for (int round = 0; round < 300; round++) {
    const Cnf cnf = symmetric(random);
    bool expected = false;
    for (unsigned bits = 0; bits < 1 << kVariables && !expected; bits++)
      expected = holds(cnf, bits);
    const uint64_t ticks = round % 5 ? 1'000'000 : random() % 2000;
    pz_order_models_task task{cnf.lent(), {}, {}, kVariables, ticks, 0, round % 2, round % 3 > 0};
    TemporaryFile file;
    pz_setup setup{};
    if (task.is_provable)
      setup.proof = pz_proof_open(file.rewound(), 1, 0, int64_t(cnf.sizes.size()), kVariables);
    if (const Ended found(pz_order_models, task, setup); found->formula.sizes.size) {
      REQUIRE(found.status == PZ_DONE && is_satisfiable(copy_of(found->formula)) == expected);
      ordered++;
      if (setup.proof && !expected) {
        pz_eliminate_task rest = elimination(cnf, PZ_BDD_BUCKETS);
        rest.formula = found->formula;
        REQUIRE(Ended(pz_eliminate, rest, setup).status == PZ_REFUTED);
        REQUIRE(refutes(cnf, file.rewound()));
        proved++;
      }
    }
    if (setup.proof) pz_proof_free(setup.proof);
  }
  REQUIRE(ordered > 100 && proved > 10);
  std::printf("symmetry: %d formulas ordered, %d with a proof\n", ordered, proved);
}
