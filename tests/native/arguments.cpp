// The search for arguments and their proofs, on formulas at and near unsatisfiability; meant for
// AddressSanitizer and UBSan. A refutation must check, and a model must restore.
#include <algorithm>
#include <random>

#include "harness.hpp"

namespace {

using Clauses = std::vector<Ints>;

// One job too many, with a sequential counter for each machine.
Clauses jobs_on_machines(int machines, int capacity) {
  const int jobs = machines * capacity + 1;
  Clauses clauses(jobs);
  for (int machine = 0; machine < machines; machine++) {
    const auto name = [&](int job, int load) {
      return 1 + (machine * jobs + job) * (capacity + 1) + load;
    };
    for (int job = 0; job < jobs; job++) {
      const int here = name(job, 0);
      clauses[job].push_back(here);
      clauses.push_back({-here, name(job, 1)});
      for (int load = 1; job && load <= capacity; load++) {
        clauses.push_back({-name(job - 1, load), name(job, load)});
        clauses.push_back({-here, -name(job - 1, load)});
        if (load < capacity) clauses.back().push_back(name(job, load + 1));
      }
    }
  }
  return clauses;
}

Clauses binary_pigeonhole(int bits) {
  Clauses clauses;
  for (int hole = 0; hole < 1 << bits; hole++) {
    for (int pigeon = 0; pigeon <= 1 << bits; pigeon++) {
      for (int other = 0; other < pigeon; other++) {
        Ints &clause = clauses.emplace_back();
        for (int bit = 0; bit < bits; bit++) {
          for (int one : {pigeon, other})
            clause.push_back((1 + one * bits + bit) * (hole >> bit & 1 ? 1 : -1));
        }
      }
    }
  }
  return clauses;
}

Clauses equations(std::mt19937 &random) {
  Clauses clauses;
  for (int count = 0; count < 20; count++) {
    const int a = 1 + random() % 7, b = 8 + random() % 7;
    const int c = int(15 + random() % 7) * (random() % 2 ? 1 : -1);
    clauses.insert(clauses.end(), {{a, b, c}, {a, -b, -c}, {-a, b, -c}, {-a, -b, c}});
  }
  return clauses;
}

Cnf disturbed(Clauses clauses, int &variables, std::mt19937 &random) {
  variables = 0;
  for (const Ints &clause : clauses) {
    for (int literal : clause) variables = std::max(variables, std::abs(literal));
  }
  const auto any = [&] { return int(1 + random() % variables) * (random() % 2 ? 1 : -1); };
  std::shuffle(clauses.begin(), clauses.end(), random);
  if (random() % 3 == 0) clauses.pop_back();
  for (auto left = random() % 4; left; left--) clauses.push_back({any(), any(), any()});
  if (random() % 4 == 0) clauses.push_back({any()});
  Cnf cnf;
  for (const Ints &clause : clauses) cnf.add(clause);
  return cnf;
}

bool is_refuted(const Cnf &cnf, const Cnf &other, int variables, std::mt19937 &random) {
  pz_setup setup{};
  setup.memory_limit = random() % 6 ? 0 : 20000 + random() % 300000;
  Ended(pz_find_part, {cnf.lent(), 100000, pz_closeness(random() % 3)}, setup);
  // What was recovered from other clauses must do no harm.
  const Ended before(pz_search, {(random() % 2 ? cnf : other).lent(), 100000, 0, 0, 1, {}, {}});
  const uint64_t ticks = uint64_t{1000} << random() % 11;
  const pz_recovered earlier = random() % 2 ? before->recovered : pz_recovered{};
  const Ended found(pz_search, {cnf.lent(), ticks, 0, 1, 1, {}, earlier}, setup);
  const pz_argument &argument = found->argument;
  if (found.status != PZ_DONE || !(argument.sums.sizes.size || argument.has_model)) return false;
  TemporaryFile file;
  setup.proof = pz_proof_open(file.rewound(), 1, 0, int64_t(cnf.sizes.size()), variables);
  const Ended proved(pz_prove, {cnf.lent(), argument, 1, {}, 0}, setup);
  if (proved.status == PZ_REFUTED) {
    REQUIRE(refutes(cnf, file.rewound()));
    REQUIRE(Ended(pz_trace_units, {cnf.lent(), {}}).status == PZ_DONE);
  } else if (proved.status == PZ_DONE && argument.has_model) {
    const Ended whole(pz_restore, {proved->residual, proved->trail, {}, variables});
    REQUIRE(holds(cnf, copy_of(whole->model)));
  }
  pz_proof_free(setup.proof);
  return proved.status == PZ_REFUTED;
}

}  // namespace

int main() {
  constexpr unsigned kRounds = 90;
  unsigned refuted[3] = {};
  for (unsigned seed = 0; seed < kRounds; seed++) {
    std::mt19937 random(seed);
    int variables;
    const Clauses clauses = seed % 3 == 0   ? jobs_on_machines(5, 1 + seed % 2)
                            : seed % 3 == 1 ? binary_pigeonhole(2 + seed % 2)
                                            : equations(random);
    const Cnf other = disturbed(clauses, variables, random);
    const Cnf cnf = disturbed(clauses, variables, random);
    refuted[seed % 3] += is_refuted(cnf, other, variables, random);
  }
  REQUIRE(refuted[0] && refuted[1] && refuted[2]);
  std::printf("arguments: %u formulas\n", kRounds);
}
