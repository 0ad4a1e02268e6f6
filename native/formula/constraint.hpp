// A constraint that follows from the clauses; interface/constraints.h explains the fields.
#pragma once

#include <numeric>

#include "base/lists.hpp"
#include "base/outputs.hpp"
#include "formula/formula.hpp"

namespace pz {

constexpr int64_t kHeaviest = int64_t{1} << PZ_HEAVIEST_BITS;

struct Constraint {
  pz_relation relation;
  std::vector<Lit> literals;
  int64_t bound;
  std::vector<Index> support;
  std::vector<int64_t> weights = {};
  bool is_exact = false;

  int64_t size() const { return int64_t(literals.size()); }
  int64_t weight(size_t i) const { return weights.empty() ? 1 : weights[i]; }
  int64_t total() const {
    return weights.empty() ? size() : std::accumulate(weights.begin(), weights.end(), int64_t{0});
  }
  // How much weight may be false.
  int64_t slack() const { return total() - bound; }
  bool is_clause() const { return relation == PZ_AT_LEAST && bound == 1; }
  bool lets_one_be_false() const { return weights.empty() && slack() == 1; }

  // Of an inequality. No weight stays over the bound, and none has a divisor in common with all.
  void tighten();
};

using Constraints = std::vector<Constraint>;

inline void require_sound(bool condition) {
  if (!condition) throw Stop{PZ_GAVE_UP};
}

// Numbers a formula's variables and those of its constraints, which their encodings may lack.
Numbering numbering_of(const pz_formula &formula, const pz_constraints &constraints);

// Without a numbering the literals are those of so many atoms. Reading gives up on any number that
// the formula does not allow.
Constraints read_constraints(const pz_constraints &listed, const Numbering *numbering,
                             size_t clauses, size_t atoms = 0);
pz_constraints give(const Constraints &constraints, Outputs &outputs, const Numbering *numbering);

std::vector<std::vector<Lit>> read_literals(const pz_formula &lists, const Numbering &numbering);
// Each below the end.
std::vector<std::vector<uint32_t>> read_positions(const pz_formula &lists, size_t end);

inline std::vector<Lit> negations(Span<Lit> literals) {
  std::vector<Lit> all(literals.begin(), literals.end());
  for (Lit &lit : all) lit = negated(lit);
  return all;
}

inline Constraint at_most(int64_t bound, Span<Lit> literals, std::vector<Index> support = {}) {
  return {PZ_AT_LEAST, negations(literals), int64_t(literals.size()) - bound, std::move(support)};
}

inline Constraint at_least_one(Span<Lit> literals) {
  return {PZ_AT_LEAST, {literals.begin(), literals.end()}, 1, {}};
}

// The same for any order of the literals.
inline uint64_t hash_of(Span<Lit> literals, Lit flip = 0) {
  uint64_t sum = 0;
  for (Lit lit : literals) sum += scrambled(lit ^ flip);
  return sum;
}

}  // namespace pz
