// The input as the engines see it: over levels, and tidied, with the proof's steps for that.
#pragma once

#include "base/control.hpp"
#include "base/numbering.hpp"
#include "proof/proof.hpp"

namespace pz {

using Index = uint32_t;  // of a clause in the formula

// Clauses with sorted literals, none repeated, and without tautologies.
class Formula {
 public:
  Formula(const pz_formula &input, const Numbering &numbering, Proof *proof, Control &control);

  size_t size() const { return ids_.size(); }
  size_t literal_count() const { return literals_.size(); }
  Span<Lit> operator[](size_t i) const {
    return {literals_.data() + starts_[i], starts_[i + 1] - starts_[i]};
  }
  Id id(size_t i) const { return ids_[i]; }

 private:
  Reservation account_;
  std::vector<Lit> literals_;
  std::vector<size_t> starts_;
  std::vector<Id> ids_;
};

// Sorts and drops repeats; false for a tautology.
bool normalise(std::vector<Lit> &clause);

}  // namespace pz
