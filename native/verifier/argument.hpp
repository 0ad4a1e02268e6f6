// An argument inside the core; interface/arguments.h explains the fields.
#pragma once

#include <optional>

#include "propagation/prober.hpp"
#include "verifier/derivation.hpp"

namespace pz {

using Cube = std::vector<Lit>;

struct Argument {
  Constraints constraints;
  int32_t modulus = 0;
  std::vector<Sum> sums;
  std::vector<std::vector<Cube>> atoms;  // with any, a constraint's literal is positive(atom)
  std::optional<std::vector<Lit>> model;
  std::vector<Step> steps = {};  // in place of the sums

  // Only those of the constraints that the sums need.
  static Argument of(const Constraints &constraints, std::vector<Sum> sums, int32_t modulus = 0);
  // Gives up unless every number in it is one that the formula allows.
  static Argument read(const pz_argument &given, const Numbering &numbering, size_t clauses);
  pz_argument give_to(Outputs &outputs, const Numbering &numbering) const;
};

}  // namespace pz
