// Networks of adders. Each says a + b + c = s + 2k, and in a weighted sum of those equations the
// wires between them cancel. What is left equates the inputs' weight with that of a few bits, which
// the remaining clauses bound.
//
// Both the recovery of constraints and the verifier use this, so an answer without a proof rests on
// it. Only the weights of inputs that enter no adder are guessed, and any guess gives a true bound.
#pragma once

#include "formula/constraint.hpp"

namespace pz {

// One inequality over the inputs, or two, without supports. None if the clauses are mostly no
// adders. The selectors are taken to be false.
Constraints read_as_adders(const Formula &formula, Span<Index> clauses, Span<Lit> inputs,
                           Span<Lit> selectors, Control &control);

}  // namespace pz
