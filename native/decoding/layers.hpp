// Encodings that count each binary digit of the weights in a layer of its own, and pass every
// second output on as a carry: the polynomial watchdog and the binary merge. An input enters
// several layers. With a copy of it for each, the clauses are a tree of counters. Whatever holds
// for any values of the copies holds where they agree, so any way to tell the layers apart is
// sound.
//
// Both the recovery of constraints and the verifier use this, so an answer without a proof rests on
// it.
#pragma once

#include <optional>

#include "formula/constraint.hpp"

namespace pz {

// The inequality says just what the clauses do. It has no support, and no selectors yet.
std::optional<Constraint> read_as_layers(const Formula &formula, Span<Index> clauses,
                                         Span<Lit> inputs, Span<Lit> selectors, Control &control);

}  // namespace pz
