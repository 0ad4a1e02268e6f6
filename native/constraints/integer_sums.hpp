// Inequalities over the literals of integers, from the circuits that bound their sums.
#pragma once

#include "decoding/integers.hpp"
#include "formula/constraint.hpp"

namespace pz {

// Among the flagged clauses. None is marked as exact, as each relies on its integers' own clauses.
Constraints find_integer_sums(const Formula &formula, const Integers &integers, Level levels,
                              const std::vector<bool> &is_open, Control &control);

}  // namespace pz
