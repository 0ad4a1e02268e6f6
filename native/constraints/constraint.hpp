// A constraint that follows from the clauses; interface/arguments.h explains the fields.
#pragma once

#include "base/outputs.hpp"
#include "propagation/prober.hpp"

namespace pz {

struct Constraint {
  pz_relation relation;
  std::vector<Lit> literals;
  int32_t bound;
  std::vector<Index> support;

  int32_t size() const { return int32_t(literals.size()); }
  // How many of the literals may be false.
  int32_t slack() const { return size() - bound; }
};

using Constraints = std::vector<Constraint>;

inline std::vector<Lit> negations(Span<Lit> literals) {
  std::vector<Lit> all(literals.begin(), literals.end());
  for (Lit &lit : all) lit = negated(lit);
  return all;
}

inline Constraint at_most(int32_t bound, Span<Lit> literals, std::vector<Index> support = {}) {
  return {PZ_AT_LEAST, negations(literals), int32_t(literals.size()) - bound, std::move(support)};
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
