// Counters in which a node may choose, as a modulo totalizer's does whether to carry. The nodes
// form a tree, and a node's state is the set of its variables that are true and that later nodes
// read. Fewer true variables never do harm, so each choice leads to one least state.
//
// Both the recovery of constraints and the verifier use this, so an answer without a proof rests on
// it.
#pragma once

#include <optional>

#include "formula/constraint.hpp"

namespace pz {

struct CountsAllowed {
  int64_t most;   // no model has more of the inputs
  bool is_exact;  // any values with at most so many can be completed
};

// The inputs are the literals that count, and the selectors are taken to be false. Nothing if the
// clauses are of another kind, or if they accept nothing.
std::optional<CountsAllowed> read_with_choices(const Formula &formula, Span<Index> clauses,
                                               Span<Lit> inputs, Span<Lit> selectors,
                                               Control &control);

}  // namespace pz
