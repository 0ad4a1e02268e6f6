// Counts and networks of random formulas with an inequality, against brute force, with tiny tables
// and memory limits; meant for AddressSanitizer and UBSan.
#include <algorithm>
#include <numeric>
#include <random>
#include <set>

#include "harness.hpp"

namespace {

constexpr int kVariables = 11;

struct Problem {
  explicit Problem(std::mt19937 &random) : order(kVariables) {
    const auto some_sign = [&](int32_t variable) { return random() % 2 ? variable : -variable; };
    std::iota(order.begin(), order.end(), 1);
    for (auto clauses = random() % 30; clauses; clauses--) {
      Ints clause(2 + random() % 3);
      for (int32_t &literal : clause) literal = some_sign(int32_t(1 + random() % kVariables));
      cnf.add(clause);
    }
    Ints terms;
    for (int32_t variable : order) {
      terms.push_back(some_sign(variable)), weights.push_back(1 + int64_t(random() % 99));
      if (random() % 4) shown.push_back(variable);
    }
    cnf.add(terms), inequality.add(terms);
    bound = 1 + int64_t(random() % 600);
    std::shuffle(order.begin(), order.end(), random);
  }

  std::set<unsigned> models() const {
    std::set<unsigned> all;
    for (unsigned bits = 0; bits < 1u << kVariables; bits++) {
      int64_t sum = 0;
      for (size_t i = 0; i < kVariables; i++)
        sum += (bits >> i & 1) == (inequality.literals[i] > 0) ? weights[i] : 0;
      if (sum >= bound && holds(cnf, bits)) all.insert(bits & bits_of(shown));
    }
    return all;
  }

  pz_eliminate_task task(pz_engine engine, pz_goal goal) const {
    pz_eliminate_task made = elimination(cnf, engine, goal);
    made.frozen = lend(shown), made.levels = lend(order);
    made.constraints.literals = inequality.lent();
    made.constraints.relations = made.constraints.supports.sizes = lend(zero);
    made.constraints.bounds = {&bound, 1}, made.constraints.weights = {weights.data(), kVariables};
    return made;
  }

  Cnf cnf, inequality;
  Ints order, shown, zero{0};
  std::vector<int64_t> weights;
  int64_t bound;
};

size_t number_in(pz_bytes bytes, size_t length) {
  size_t number = 0;
  while (length-- > 0) number = number << 8 | uint8_t(bytes.data[length]);
  return number;
}

void check_queries(pz_ints network, const Ints &shown, const std::set<unsigned> &models) {
  for (int kind = PZ_TOTAL; kind <= PZ_MODELS; kind++) {
    pz_query_task query{};
    query.network = network, query.variables = lend(shown), query.kind = pz_query_kind(kind);
    query.models = kind == PZ_MODELS ? models.size() + 1 : 5;
    const Ended answer(pz_query, query);
    REQUIRE(answer.status == PZ_DONE);
    if (kind <= PZ_SAMPLES)
      REQUIRE(number_in(answer->numbers.digits, answer->numbers.lengths.data[0]) == models.size());
    std::set<unsigned> given;
    for (size_t i = 0; i < answer->models.sizes.size; i++)
      given.insert(
          bits_of(copy_of(pz_ints{answer->models.literals.data + i * shown.size(), shown.size()})));
    REQUIRE(std::includes(models.begin(), models.end(), given.begin(), given.end()));
    REQUIRE(kind != PZ_MODELS || given == models);
  }
}

}  // namespace

int main() {
  unsigned queried = 0;
  for (unsigned seed = 0; seed < 60; seed++) {
    std::mt19937 random(seed);
    const Problem problem(random);
    const std::set<unsigned> models = problem.models();
    for (pz_engine engine : {PZ_BDD_BUCKETS, PZ_NUMBER_BUCKETS}) {
      for (pz_goal goal : {PZ_COUNT, PZ_COMPILE}) {
        pz_setup setup{};
        setup.tiny_tables = 64, setup.threads = int(1 + random() % 3);
        setup.memory_limit = random() % 6 ? 0 : 4000 + random() % 40000;
        const Ended ended(pz_eliminate, problem.task(engine, goal), setup);
        if (setup.memory_limit && ended.status == PZ_OUT_OF_MEMORY) continue;
        REQUIRE(ended.status == (models.empty() ? PZ_REFUTED : PZ_DONE));
        if (goal == PZ_COUNT)
          REQUIRE(number_in(ended->models.bytes, ended->models.bytes.size) == models.size());
        if (goal == PZ_COMPILE && !models.empty())
          check_queries(ended->network, problem.shown, models), queried++;
      }
    }
  }
  REQUIRE(queried > 40);
  std::printf("numbers: %u networks\n", queried);
}
