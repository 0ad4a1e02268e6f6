#include "constraints/cliques.hpp"

#include <algorithm>
#include <tuple>
#include <unordered_set>

#include "constraints/effort.hpp"

namespace pz {
namespace {

using Bits = std::vector<uint64_t>;

size_t common(const Bits &a, const Bits &b) {
  size_t count = 0;
  for (size_t i = 0; i < a.size(); i++) count += size_t(__builtin_popcountll(a[i] & b[i]));
  return count;
}

bool has(const Bits &bits, size_t i) { return bits[i / 64] >> i % 64 & 1; }
void set(Bits &bits, size_t i) { bits[i / 64] |= uint64_t{1} << i % 64; }

class Cliques {
 public:
  Cliques(Survey &survey, const std::vector<bool> *is_hidden);

  void find(size_t shortest, size_t longest);

 private:
  std::vector<Index> uncovered(size_t shortest, size_t longest) const;

  struct Probe {
    bool is_done = false;
    std::vector<Lit> conflicts;
  };

  const Probe &probe(Lit lit);
  void follow_binary_clauses(Lit lit, std::vector<Lit> &conflicts);
  void propagate(Lit lit, std::vector<Lit> &conflicts);
  size_t tier(Lit lit) const;
  bool comes_first(Lit a, Lit b) const;
  void try_clause(Span<Lit> clause);
  void cover(Lit seed);
  void extend(std::vector<Lit> &clique);
  void keep(const std::vector<Lit> &clique);

  Survey &survey_;
  const std::vector<bool> *const is_hidden_;  // if conflicts are found by propagation
  Reservation account_;
  size_t bytes_;
  std::vector<Probe> probes_;
  std::vector<std::vector<uint32_t>> cliques_with_;  // by literal: positions in what was found
  std::unordered_set<uint64_t> known_;
  Marks marks_, implied_;
  std::vector<uint32_t> numbers_;  // by literal, where it is marked
};

Cliques::Cliques(Survey &survey, const std::vector<bool> *is_hidden)
    : survey_(survey),
      is_hidden_(is_hidden),
      account_(survey.context.control),
      bytes_(80 * size_t(survey.literal_count())),
      probes_(survey.literal_count()),
      cliques_with_(survey.literal_count()),
      marks_(survey.literal_count()),
      implied_(survey.literal_count()),
      numbers_(survey.literal_count()) {
  for (uint32_t i = 0; i < survey.found.size(); i++) {
    const Constraint &found = survey.found[i];
    if (found.relation != PZ_AT_LEAST || found.slack() != 1) continue;
    known_.insert(hash_of(found.literals, 1));
    for (Lit lit : found.literals) cliques_with_[negated(lit)].push_back(i);
  }
}

const Cliques::Probe &Cliques::probe(Lit lit) {
  Probe &result = probes_[lit];
  if (result.is_done) return result;
  result.is_done = true;
  survey_.spend(32);
  is_hidden_ ? propagate(lit, result.conflicts) : follow_binary_clauses(lit, result.conflicts);
  account_.resize(bytes_ += 8 * result.conflicts.size());
  return result;
}

void Cliques::propagate(Lit lit, std::vector<Lit> &conflicts) {
  Prober &prober = survey_.prober;
  if (prober.value(lit) || (*is_hidden_)[level_of(lit)]) return;
  const size_t first = prober.trail().size() + 1;
  const bool is_possible = prober.assume(lit);
  for (size_t i = first; is_possible && i < prober.trail().size(); i++) {
    if (!(*is_hidden_)[level_of(prober.trail()[i])])
      conflicts.push_back(negated(prober.trail()[i]));
  }
  prober.reset();
}

// The search goes through auxiliary variables only. The conflicts of a literal of another ALO
// clause are not this literal's.
void Cliques::follow_binary_clauses(Lit lit, std::vector<Lit> &conflicts) {
  const auto is_asked = [&](Lit either) { return survey_.home_size(either) >= effort::kLongAlo; };
  implied_.clear();
  implied_.add(lit);
  implied_.add(negated(lit));
  for (size_t next = 0; next <= conflicts.size(); next++) {
    const Lit lost = next ? conflicts[next - 1] : negated(lit);
    if (next && is_asked(lit) && (is_asked(lost) || is_asked(negated(lost)))) continue;
    survey_.prober.for_each_binary(lost, [&](Lit other) {
      if (implied_.add(other)) conflicts.push_back(negated(other));
    });
  }
}

// Auxiliary variables are in short clauses only, and would stand in for the literals that matter.
size_t Cliques::tier(Lit lit) const { return std::min(survey_.home_size(lit), effort::kLongAlo); }

// Ties go by the clause that asks for a literal, so that each colour of a graph gets the same
// cliques.
bool Cliques::comes_first(Lit a, Lit b) const {
  return std::make_tuple(tier(b), survey_.home(a), a) <
         std::make_tuple(tier(a), survey_.home(b), b);
}

std::vector<Index> Cliques::uncovered(size_t shortest, size_t longest) const {
  std::vector<Index> clauses;
  for (Index i = 0; i < survey_.formula.size(); i++) {
    const Span<Lit> clause = survey_.formula[i];
    if (clause.size() >= shortest && clause.size() <= longest && !survey_.is_covered[i])
      clauses.push_back(i);
  }
  return clauses;
}

void Cliques::find(size_t shortest, size_t longest) {
  const std::vector<Index> clauses = uncovered(shortest, longest);
  // Clauses that ask for several literals together have become a constraint.
  std::vector<Lit> seeds;
  for (const Constraint &found : survey_.found) {
    const size_t size = found.literals.size();
    if (found.relation == PZ_AT_LEAST && found.bound <= found.slack() && size >= shortest &&
        size <= longest)
      seeds.insert(seeds.end(), found.literals.begin(), found.literals.end());
  }
  for (size_t i = 0; i < clauses.size() && survey_.has_time(); i++)
    try_clause(survey_.formula[clauses[i]]);
  for (Index clause : clauses) {
    for (Lit lit : survey_.formula[clause]) {
      if (!survey_.has_time()) return;
      if (survey_.home(lit) == clause) cover(lit);
    }
  }
  for (size_t i = 0; i < seeds.size() && survey_.has_time(); i++) cover(seeds[i]);
}

// Exactly-one: a clause that is a clique itself.
void Cliques::try_clause(Span<Lit> clause) {
  marks_.clear();
  for (Lit lit : clause) marks_.add(lit);
  for (Lit lit : clause) {
    const Probe &result = probe(lit);
    survey_.spend(result.conflicts.size() / 2 + 1);
    const auto inside = std::count_if(result.conflicts.begin(), result.conflicts.end(),
                                      [&](Lit other) { return marks_.has(other); });
    if (size_t(inside) + 1 < clause.size() || !survey_.has_time()) return;
  }
  keep({clause.begin(), clause.end()});
}

// Greedy cliques, each from a neighbour that no clique shares with the seed yet.
void Cliques::cover(Lit seed) {
  const std::vector<Lit> &conflicts = probe(seed).conflicts;
  if (conflicts.size() < 2) return;
  marks_.clear();
  for (uint32_t clique : cliques_with_[seed]) {
    survey_.spend(survey_.found[clique].literals.size());
    for (Lit lit : survey_.found[clique].literals) marks_.add(negated(lit));
  }
  std::vector<Lit> around;
  std::copy_if(conflicts.begin(), conflicts.end(), std::back_inserter(around),
               [&](Lit lit) { return tier(lit) >= tier(seed); });
  survey_.spend(2 * conflicts.size());
  const auto is_shared = [&](Lit lit) { return marks_.has(lit); };
  if (std::all_of(around.begin(), around.end(), is_shared)) return;
  std::sort(around.begin(), around.end(), [&](Lit a, Lit b) { return comes_first(a, b); });
  around.resize(std::min(around.size(), effort::kMostNeighbours));

  const Bits none((around.size() + 63) / 64);
  Bits all = none, unshared = none;
  for (size_t i = 0; i < around.size(); i++) {
    if (!survey_.has_time()) return;
    probe(around[i]);
    set(all, i);
    if (!is_shared(around[i])) set(unshared, i);
  }
  marks_.clear();
  for (uint32_t i = 0; i < around.size(); i++) {
    marks_.add(around[i]);
    numbers_[around[i]] = i;
  }
  std::vector<Bits> adjacent(around.size(), none);
  for (size_t i = 0; i < around.size(); i++) {
    survey_.spend(probes_[around[i]].conflicts.size() / 2 + 16);
    for (Lit other : probes_[around[i]].conflicts) {
      if (marks_.has(other)) {
        set(adjacent[i], numbers_[other]);
        set(adjacent[numbers_[other]], i);
      }
    }
  }

  for (size_t round = 0; round < effort::kCliquesPerSeed && common(unshared, all); round++) {
    std::vector<Lit> clique{seed};
    for (Bits open = all; common(open, open) && survey_.has_time();) {
      const size_t others = common(open, open) - 1;
      size_t best = 0, most = 0;
      for (size_t i = 0; i < around.size() && most <= others; i++) {
        if (!has(clique.size() == 1 ? unshared : open, i)) continue;
        survey_.spend(open.size());
        if (const size_t degree = 1 + common(open, adjacent[i]); degree > most) {
          best = i;
          most = degree;
        }
      }
      clique.push_back(around[best]);
      unshared[best / 64] &= ~(uint64_t{1} << best % 64);
      for (size_t word = 0; word < open.size(); word++) open[word] &= adjacent[best][word];
    }
    extend(clique);
    keep(clique);
  }
}

// By literals of lower tiers.
void Cliques::extend(std::vector<Lit> &clique) {
  std::vector<Lit> open = probes_[clique[0]].conflicts;
  for (size_t i = 1; !open.empty() && survey_.has_time(); i++) {
    if (i == clique.size()) {
      clique.push_back(*std::min_element(open.begin(), open.end(),
                                         [&](Lit a, Lit b) { return comes_first(a, b); }));
    }
    marks_.clear();
    for (Lit lit : probe(clique[i]).conflicts) marks_.add(lit);
    survey_.spend(probes_[clique[i]].conflicts.size() / 2 + open.size());
    open.erase(std::remove_if(open.begin(), open.end(), [&](Lit lit) { return !marks_.has(lit); }),
               open.end());
  }
}

void Cliques::keep(const std::vector<Lit> &clique) {
  if (clique.size() < 2 || !known_.insert(hash_of(clique)).second) return;
  marks_.clear();
  for (Lit lit : clique) {
    if (!marks_.add(level_of(lit))) return;  // with both literals of a variable, the others fail
  }
  for (Lit lit : clique) cliques_with_[lit].push_back(uint32_t(survey_.found.size()));
  survey_.add_covering(at_most(1, clique));
  if (clique.size() >= effort::kLongAlo)
    survey_.earn(effort::kTicksPerPair * clique.size() * clique.size());
}

}  // namespace

void find_cliques(Survey &survey, size_t shortest, size_t longest) {
  Cliques(survey, nullptr).find(shortest, longest);
}

void find_cliques_by_propagation(Survey &survey, const std::vector<bool> &is_hidden) {
  Cliques cliques(survey, &is_hidden);
  cliques.find(effort::kLongAlo, SIZE_MAX);
  cliques.find(2, effort::kLongAlo - 1);
}

}  // namespace pz
