// Two quick ways to show that an inequality follows from its support, when no proof is written.
//
// Neither is independent of the search. Each reads the support again with the code in decoding/
// that may have found the inequality, and compares the two. That catches a wrong support or wrong
// weights, but not a fault in that code. Only a proof, and a checker for it, would catch that.
#pragma once

#include "formula/constraint.hpp"

namespace pz {

// Each also returns false where the support is another kind of encoding.
bool follows_by_tables(const Constraint &inequality, const Formula &formula, Control &control);
bool follows_by_reading(const Constraint &inequality, const Formula &formula, Control &control);

}  // namespace pz
