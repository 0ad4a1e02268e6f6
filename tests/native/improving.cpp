// The searches for cheap models, the look-ahead, and the reading of tasks and integers, against
// brute force; meant for AddressSanitizer and UBSan.
#include <algorithm>
#include <numeric>
#include <random>

#include "harness.hpp"

namespace {

constexpr int kVariables = 10;

struct Problem {
  explicit Problem(std::mt19937 &random) {
    const auto some_sign = [&](int32_t variable) { return random() % 2 ? variable : -variable; };
    for (auto clauses = 1 + random() % 25; clauses; clauses--) {
      Ints clause(1 + random() % 4 + (random() % 8 > 0));
      for (int32_t &literal : clause) literal = some_sign(int32_t(1 + random() % kVariables));
      cnf.add(clause);
    }
    Ints terms;
    for (int32_t variable = 1; variable <= kVariables; variable++) {
      terms.push_back(some_sign(variable)), weights.push_back(1 + int64_t(random() % 9));
      costly.push_back(some_sign(variable)), costs.push_back(1 + int64_t(random() % 99));
    }
    inequality.add(terms);
    bound = 9 + int64_t(random() % 20);
  }

  bool is_model(unsigned bits) const {
    int64_t sum = 0;
    for (size_t i = 0; i < kVariables; i++)
      sum += (bits >> i & 1) == (inequality.literals[i] > 0) ? weights[i] : 0;
    return sum >= bound && holds(cnf, bits);
  }

  pz_problem lent() const {
    pz_problem made{cnf.lent(), {}, lend(costly), {costs.data(), costs.size()}};
    made.constraints.literals = inequality.lent();
    made.constraints.relations = made.constraints.supports.sizes = lend(zero);
    made.constraints.bounds = {&bound, 1}, made.constraints.weights = {weights.data(), kVariables};
    return made;
  }

  Cnf cnf, inequality;
  Ints costly, zero{0};
  std::vector<int64_t> weights, costs;
  int64_t bound;
};

bool finds_a_model(const Problem &problem, unsigned seed) {
  pz_walker *const walker = pz_walker_open(1 << 24);
  Ints best;
  for (int round = 0; round < 3; round++) {
    const Ended walked(pz_walk, {walker, problem.lent(), seed, lend(best), 20000});
    REQUIRE(walked.status == PZ_DONE);
    if (walked->has_model) best = copy_of(walked->model);
    if (walked->has_ended) break;
  }
  pz_walker_free(walker);
  if (best.empty()) return false;
  REQUIRE(problem.is_model(bits_of(best)));
  const pz_problem lent = problem.lent();
  const Ended appraised(pz_appraise,
                        {lent.formula, lent.constraints, lent.costly, {}, kVariables, lend(best)});
  REQUIRE(appraised.status == PZ_DONE);
  const Ended near(pz_neighbourhood, {lent, appraised->model, seed, 1 + seed % 12});
  REQUIRE(holds(copy_of(near->problem.formula), bits_of(best)));
  best.resize(seed % best.size());
  if (const Ended whole(pz_complete, {lent.formula, lend(best)}); whole.status == PZ_DONE)
    REQUIRE(holds(problem.cnf, bits_of(copy_of(whole->model))));
  return true;
}

// With the inequality's opposite beside it.
bool meets_in_the_middle(const Problem &problem) {
  Cnf both = problem.inequality;
  Ints opposite, zeros{0, 0};
  for (int32_t literal : problem.inequality.literals) opposite.push_back(-literal);
  both.add(opposite);
  std::vector<int64_t> weights = problem.weights;
  weights.insert(weights.end(), problem.weights.begin(), problem.weights.end());
  const int64_t total = std::accumulate(weights.begin(), weights.end(), int64_t{0}) / 2;
  const int64_t bounds[] = {problem.bound, total - problem.bound};
  pz_problem lent = problem.lent();
  lent.constraints.literals = both.lent();
  lent.constraints.relations = lent.constraints.supports.sizes = lend(zeros);
  lent.constraints.bounds = {bounds, 2},
  lent.constraints.weights = {weights.data(), weights.size()};

  const auto sum_of = [](const Ints &literals, const std::vector<int64_t> &terms, unsigned bits) {
    int64_t sum = 0;
    for (size_t i = 0; i < kVariables; i++)
      sum += (bits >> i & 1) == (literals[i] > 0) ? terms[i] : 0;
    return sum;
  };
  int64_t least = 1000;
  for (unsigned bits = 0; bits < 1u << kVariables; bits++) {
    if (holds(problem.cnf, bits) && sum_of(both.literals, weights, bits) == problem.bound)
      least = std::min(least, sum_of(problem.costly, problem.costs, bits));
  }
  REQUIRE(!Ended(pz_halves, {lent, 1000, 1})->is_exhausted);
  const Ended met(pz_halves, {lent, 1000, 1000000});
  REQUIRE(met->is_exhausted && met->has_model == (least < 1000));
  REQUIRE(!met->has_model ||
          sum_of(problem.costly, problem.costs, bits_of(copy_of(met->model))) == least);
  return met->has_model;
}

void check_cubes(const Cnf &cnf) {
  const Ended found(pz_look_ahead, {cnf.lent(), {}, 4, 0, {}});
  unsigned covered = 0;
  for (int32_t size : copy_of(found->cubes.sizes)) covered += 16 >> size;
  REQUIRE(covered == 16);
}

// Tasks on one machine, in the order encoding. They fit if their lengths do.
bool is_overloaded(std::mt19937 &random) {
  const int tasks = 3 + int(random() % 3), horizon = 8 + int(random() % 8);
  const auto starts_by = [&](int task, int time) { return 1 + task * (horizon + 1) + time; };
  Ints lengths;
  Cnf cnf;
  for (int task = 0; task < tasks; task++) {
    lengths.push_back(2 + int(random() % 3));
    for (int time = 0; time < horizon; time++)
      cnf.add({-starts_by(task, time), starts_by(task, time + 1)});
    cnf.add({starts_by(task, horizon - lengths.back())});
  }
  const auto before = [&](int a, int b, int unless) {
    cnf.add({unless, -starts_by(b, lengths[a] - 1)});
    for (int time = lengths[a]; time <= horizon; time++)
      cnf.add({unless, -starts_by(b, time), starts_by(a, time - lengths[a])});
  };
  for (int a = 0, first = starts_by(tasks, 0); a < tasks; a++) {
    for (int b = 0; b < a; b++, first++) before(a, b, -first), before(b, a, first);
  }
  const Ended read(pz_recover, {cnf.lent(), 100000, {}, 0, 0, {}});
  REQUIRE(Ended(pz_relate, {cnf.lent(), read->found, 100000}).status == PZ_DONE);
  const bool is_refuted = Ended(pz_pack, {cnf.lent(), {}}).status == PZ_REFUTED;
  REQUIRE(!is_refuted || std::accumulate(lengths.begin(), lengths.end(), 0) > horizon);
  return is_refuted;
}

}  // namespace

int main() {
  unsigned models = 0, meetings = 0, overloads = 0;
  for (unsigned seed = 0; seed < 60; seed++) {
    std::mt19937 random(seed);
    const Problem problem(random);
    models += finds_a_model(problem, seed);
    meetings += meets_in_the_middle(problem);
    check_cubes(problem.cnf);
    overloads += is_overloaded(random);
  }
  REQUIRE(models > 20 && meetings > 10 && overloads > 5);
  std::printf("improving: %u models, %u overloads\n", models, overloads);
}
