// Variables that occur are renumbered to levels 0, 1, 2, ... in the diagram order, so memory
// follows how many there are and not how high their numbers go.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <unordered_map>
#include <vector>

#include "base/span.hpp"

namespace pz {

using Level = uint32_t;
using Lit = uint32_t;  // twice the level, plus one if negated
using Id = int64_t;    // a clause's number in the proof

constexpr Level kNoLevel = UINT32_MAX;

inline Lit positive(Level level) { return 2 * level; }
inline Lit negated(Lit lit) { return lit ^ 1; }
inline Level level_of(Lit lit) { return lit >> 1; }
inline bool is_negative(Lit lit) { return lit & 1; }

class Numbering {
 public:
  // The variables of literals: first those in preferred, as listed, then the others by number.
  explicit Numbering(Span<int32_t> literals, Span<int32_t> preferred = {});

  Level size() const { return Level(names_.size()); }
  const std::vector<int32_t> &names() const { return names_; }
  int32_t name(Level level) const { return names_[level]; }
  int32_t external(Lit lit) const {
    return is_negative(lit) ? -name(level_of(lit)) : name(level_of(lit));
  }
  Lit internal(int32_t literal) const { return positive(find(std::abs(literal))) + (literal < 0); }

  std::vector<int32_t> named(Span<Level> levels) const;
  std::vector<int32_t> externals(Span<Lit> literals) const;
  // Without those whose variables do not occur.
  std::vector<Lit> internals(Span<int32_t> literals) const;
  // By level: whether it is among the variables.
  std::vector<bool> flags(Span<int32_t> variables) const;

  // kNoLevel if the variable does not occur.
  Level find(int32_t variable) const {
    return size_t(variable) < dense_.size() ? dense_[size_t(variable)] : find_sparse(variable);
  }

 private:
  [[gnu::cold, gnu::pure]] Level find_sparse(int32_t variable) const;

  std::vector<int32_t> names_;
  std::vector<Level> dense_;
  std::unordered_map<int32_t, Level> sparse_;
};

inline Id id_of(const pz_formula &formula, size_t i) {
  return formula.ids.size ? formula.ids.data[i] : Id(i + 1);
}

// Calls visit(index, literals) for each clause as it was given.
template <class Visit>
void for_each_clause(const pz_formula &formula, Visit visit) {
  const int32_t *next = formula.literals.data;
  for (size_t i = 0; i < formula.sizes.size; i++) {
    const size_t size = size_t(formula.sizes.data[i]);
    visit(i, Span<int32_t>(next, size));
    next += size;
  }
}

}  // namespace pz
