// The one order of the variables by which all permutations compare assignments. Any order is sound.
//
// A class is the variables that swaps map to each other, such as the colours of one vertex. Classes
// go from a large clique outward, as the first ones are those that the ordering decides. Within a
// class each swap repeats the order so far on the next row, column or value.
#pragma once

#include "symmetry/generators.hpp"

namespace pz {

// Those that are their own inverses and move little, the shortest first.
std::vector<const Permutation *> swaps_among(const Generators &generators, Lit literals);

// For each variable that moves, the literal that is to be true in the first of like assignments.
std::vector<Lit> order_variables(const Meaning &meaning, const Generators &generators,
                                 Control &control);

}  // namespace pz
