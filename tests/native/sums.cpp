// Encodings, branch and cut, and its proofs, against brute force; meant for AddressSanitizer and
// UBSan. The answers of the linear programs are made up, which must change no verdict.
#include <algorithm>
#include <numeric>
#include <random>

#include "harness.hpp"

namespace {

constexpr int kVariables = 10;

struct System {
  Cnf terms, supports, encoding;
  Ints ones, zeros;
  std::vector<int64_t> weights, bounds, digits;
  int variables;

  explicit System(std::mt19937 &random) {
    for (auto left = 3 + random() % 6; left; left--) {
      Ints literals(kVariables);
      std::iota(literals.begin(), literals.end(), 1);
      std::shuffle(literals.begin(), literals.end(), random);
      literals.resize(3 + random() % 7);
      const int64_t heaviest = 1 + random() % 2 * 8;
      bounds.push_back(heaviest == 1 ? int64_t(literals.size() - 1 - random() % 2)
                                     : 9 + random() % 9);
      for (int32_t &literal : literals) {
        literal *= random() % 2 ? 1 : -1;
        digits.push_back(weights.emplace_back(1 + random() % heaviest));
      }
      close(literals);
      if (literals.size() < kVariables && random() % 4 == 0) add_opener(literals);
    }
    encode(kVariables);
  }

  // Each item is in some bin, and each bin leaves out all but a little under its share of them.
  System(const std::vector<int64_t> &sizes, int32_t bins) {
    const int32_t items = int32_t(sizes.size());
    const int64_t total = std::accumulate(sizes.begin(), sizes.end(), int64_t{0});
    for (int32_t row = 0; row < items + bins; row++) {
      const bool is_item = row < items;
      Ints literals;
      for (int32_t i = 0; i < (is_item ? bins : items); i++) {
        literals.push_back(is_item ? 1 + row + i * items : -(1 + i + (row - items) * items));
        digits.push_back(weights.emplace_back(is_item ? 1 : sizes[size_t(i)]));
      }
      bounds.push_back(is_item ? 1 : total - (total - 1) / bins);
      close(literals);
    }
    encode(items * bins);
  }

  void encode(int32_t own) {
    const Ended encoded(
        pz_encode,
        {{}, terms.lent(), lend(zeros), {digits.data(), digits.size()}, lend(ones), own, 0});
    encoding = copy_of(encoded->formula), variables = encoded->variables;
    supports.sizes = copy_of(encoded->counts);
    supports.literals.resize(encoding.sizes.size());
    std::iota(supports.literals.begin(), supports.literals.end(), 0);
  }

  void close(const Ints &literals) {
    digits.push_back(bounds.back());
    terms.add(literals), ones.push_back(1), zeros.push_back(PZ_AT_LEAST);
  }

  // A variable without which all these are true, so that their constraint is lifted.
  void add_opener(const Ints &literals) {
    int32_t opener = 1;
    const auto is_it = [&](int32_t literal) { return std::abs(literal) == opener; };
    while (std::any_of(literals.begin(), literals.end(), is_it)) opener++;
    for (int32_t literal : literals) {
      bounds.push_back(1);
      for (int term = 0; term < 2; term++) digits.push_back(weights.emplace_back(1));
      close({literal, opener});
    }
  }

  pz_constraints lent() const {
    return {terms.lent(),
            lend(zeros),
            {bounds.data(), bounds.size()},
            supports.lent(),
            {weights.data(), weights.size()},
            lend(ones)};
  }

  bool is_satisfiable() const {
    for (unsigned bits = 0; bits < 1 << kVariables; bits++) {
      bool all = true;
      for (size_t i = 0, at = 0; i < bounds.size(); i++) {
        int64_t sum = 0;
        for (int32_t left = terms.sizes[i]; left; left--, at++) {
          const int32_t literal = terms.literals[at];
          sum += (bits >> (std::abs(literal) - 1) & 1) == (literal > 0) ? weights[at] : 0;
        }
        all &= sum >= bounds[i];
      }
      if (all) return true;
    }
    return false;
  }
};

// Whatever is read back from the encodings can be weighed, and nothing accepted is too heavy.
size_t read_back(const System &system) {
  Cnf cnf;
  Ints all(kVariables);
  std::iota(all.begin(), all.end(), 1);
  cnf.add(all);
  cnf.literals.insert(cnf.literals.end(), system.encoding.literals.begin(),
                      system.encoding.literals.end());
  cnf.sizes.insert(cnf.sizes.end(), system.encoding.sizes.begin(), system.encoding.sizes.end());
  const Ended read(pz_recover, {cnf.lent(), 100000, {}, 0, 0, {}});
  REQUIRE(read.status == PZ_DONE);
  const int32_t *numbers = read->automata.literals.data;
  for (int32_t size : copy_of(read->automata.sizes)) {
    const std::vector<int64_t> ones(size_t(numbers[0]), 1);
    const Ended weighed(pz_weigh, {{numbers, size_t(size)}, {ones.data(), ones.size()}, 1, 0, 9});
    REQUIRE(weighed.status == PZ_DONE);
    for (int32_t chosen : copy_of(weighed->too_heavy.sizes)) REQUIRE(chosen <= weighed->heaviest);
    const Ended shown(pz_read_weights, {{numbers, size_t(size)}});
    REQUIRE(shown.status == PZ_DONE);
    REQUIRE(Ended(pz_weigh, {{numbers, size_t(size)}, shown->weights, 0, 0, 0}).status == PZ_DONE);
    numbers += size;
  }
  return read->automata.sizes.size;
}

bool is_refuted(const System &system, std::mt19937 &random, size_t &liftings) {
  const pz_setup inline_setup{1, 0, 0, 0, 0, nullptr, 0, 0, nullptr, 0};
  pz_tree *const tree = pz_tree_open(0);
  const Ended planted(pz_plant,
                      {tree, system.encoding.lent(), system.lent(), {}, int(random() % 2), 0},
                      inline_setup);
  REQUIRE(planted.status == PZ_DONE);
  std::vector<double> values(planted->costs.size), duals;
  for (pz_relaxation said = PZ_UNSOLVED;; said = random() % 30 ? PZ_OPTIMAL : PZ_INFEASIBLE) {
    const Ended asked(pz_branch,
                      {tree, said, {values.data(), values.size()}, {duals.data(), duals.size()}, 0},
                      inline_setup);
    if (asked.status == PZ_REFUTED || asked->has_model) break;
    REQUIRE(asked.status == PZ_DONE);
    duals.resize(duals.size() + asked->starts.size - asked->removed.size);
    for (double &value : values) value = double(random() % 3) / 2;
    for (double &dual : duals) dual = double(random() % 7) / 3 - 0.5;
  }
  const Ended found(pz_harvest, {tree});
  pz_tree_free(tree);
  TemporaryFile file;
  pz_setup setup{};
  setup.proof =
      pz_proof_open(file.rewound(), 1, 0, int64_t(system.encoding.sizes.size()), system.variables);
  const Ended proved(pz_prove, {system.encoding.lent(), found->argument, 1, system.lent(), 1},
                     setup);
  pz_proof_free(setup.proof);
  REQUIRE(proved.status == (system.is_satisfiable() ? PZ_DONE : PZ_REFUTED));
  const Ints rules = copy_of(found->argument.rules);
  liftings += size_t(std::count(rules.begin(), rules.end(), PZ_LIFTING));
  REQUIRE(proved.status == PZ_DONE || refutes(system.encoding, file.rewound()));
  return proved.status == PZ_REFUTED;
}

// Its weights are so large that the proof takes the sum in binary.
void refute_a_packing(std::mt19937 &random) {
  constexpr int32_t kItems = 12, kBins = 5;
  std::vector<int64_t> factors(kItems);
  for (int64_t &size : factors) size = 1000 + int64_t(random() % 2000);
  const System system(factors, kBins);
  factors.resize(kItems + kBins, 1);
  Ints rows(factors.size());
  std::iota(rows.begin(), rows.end(), 0);
  Cnf sums;
  sums.add(rows);
  pz_argument argument{};
  argument.constraints = system.lent(), argument.sums = sums.lent();
  argument.factors = {factors.data(), factors.size()};
  TemporaryFile file;
  pz_setup setup{};
  setup.proof =
      pz_proof_open(file.rewound(), 1, 0, int64_t(system.encoding.sizes.size()), system.variables);
  const Ended proved(pz_prove, {system.encoding.lent(), argument, 0, system.lent(), 1}, setup);
  pz_proof_free(setup.proof);
  REQUIRE(proved.status == PZ_REFUTED && refutes(system.encoding, file.rewound()));
}

}  // namespace

int main() {
  constexpr unsigned kRounds = 300;
  size_t refuted = 0, weighed = 0, liftings = 0;
  for (unsigned seed = 0; seed < kRounds; seed++) {
    std::mt19937 random(seed);
    const System system(random);
    refuted += is_refuted(system, random, liftings);
    weighed += read_back(system);
    if (!seed) refute_a_packing(random);
  }
  REQUIRE(weighed && liftings && refuted > kRounds / 10 && refuted < kRounds * 9 / 10);
  std::printf("sums: %u systems\n", kRounds);
}
