// Shows that a constraint follows from the clauses, and gives up if it does not.
#pragma once

#include "decoding/projection.hpp"
#include "formula/constraint.hpp"
#include "verifier/premises.hpp"

namespace pz {

class Grounds {
 public:
  Grounds(Premises &premises, Bdds &bdds)
      : premises_(premises), bdds_(bdds), lines_(bdds.lines ? &*bdds.lines : nullptr) {}

  // With a proof, the result is the established BDD of the inequality or, given a modulus, of the
  // equation modulo that. The projection is that of the constraint's support, if it has one.
  Root establish(const Constraint &constraint, const std::optional<Projection> &projection,
                 int64_t modulus);

  // From the formula's levels to those of the BDDs.
  Linear placed(Linear linear) const;

 private:
  Root build(const Constraint &constraint, int64_t modulus);
  Root at_least(const Constraint &constraint);
  Root from_conflicts(const Constraint &constraint);
  Line along_paths(Ref parent, Ref ref, std::vector<Lit> &path);
  Lit literal_at(Ref ref) const;

  Premises &premises_;
  Bdds &bdds_;
  Lines *const lines_;
};

}  // namespace pz
