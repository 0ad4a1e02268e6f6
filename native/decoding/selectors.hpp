// A selector is a literal that all clauses of an encoding have, so that it satisfies them when it
// is true. An encoding is read with its selectors false.
#pragma once

#include "formula/constraint.hpp"

namespace pz {

// Returns those of the literals that all the clauses have. There must be a clause.
std::vector<Lit> selectors_among(Span<Lit> literals, const Formula &formula, Span<Index> clauses);

// Each selector gets a weight with which it satisfies the inequality alone.
void add_selectors(Constraint &inequality, Span<Lit> selectors);

}  // namespace pz
