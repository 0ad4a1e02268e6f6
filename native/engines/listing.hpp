// Hands what is left of the formula back as clauses.
#pragma once

#include "engines/algebra.hpp"

namespace pz {

// Puts the untouched clauses and those of the ZDDs in the outputs, and leaves just these in the
// proof. Stops with TOO_LARGE if they are too many. For DECIDE, where nothing is left, it only
// notes whether the trail is whole.
void list_residual(Algebra &algebra, const std::vector<Root> &roots, const Indices &untouched);

// The same with a variable above the highest for each shared node of several clauses. Returns those
// by the nodes' places in the algebra's walk, with 0 for the other nodes.
std::vector<int32_t> list_with_names(Algebra &algebra, Ref root, const Indices &untouched,
                                     int32_t highest);

}  // namespace pz
