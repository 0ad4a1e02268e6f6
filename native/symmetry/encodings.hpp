// Which clauses are only there to encode a constraint.
#pragma once

#include "base/context.hpp"
#include "formula/constraint.hpp"

namespace pz {

// The constraints that have one support. Its other variables occur nowhere else, and none is
// frozen.
struct Encoding {
  Constraints constraints;

  const std::vector<Index> &clauses() const { return constraints[0].support; }
  bool is_exact() const;
  bool is_equation() const;
};

// Checks that, whatever the constraints claim. No two encodings share a clause.
std::vector<Encoding> separate_encodings(Constraints constraints, const Formula &formula,
                                         const std::vector<bool> &is_frozen);

}  // namespace pz
