// Networks of adders. Each says a + b + c = s + 2k, and in a weighted sum of those equations the
// wires between them cancel. What is left equates the inputs' weight with that of a few bits, which
// the remaining clauses bound.
#pragma once

#include "formula/constraint.hpp"

namespace pz {

// One inequality over the inputs, or two, without supports. None if the clauses are mostly no
// adders. The switches are taken to be false.
Constraints read_as_adders(const Formula &formula, Span<Index> clauses, Span<Lit> inputs,
                           Span<Lit> switches, Control &control);

}  // namespace pz
