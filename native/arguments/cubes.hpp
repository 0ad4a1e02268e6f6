// Pigeonhole over conjunctions, as in binary encodings and composed maps.
//
// A demand is a list of cubes of which one must hold. A class is a set of cubes in which any two of
// different demands conflict, which unit propagation shows: so no resolvent is ever listed. Where
// some demands have fewer classes between them than they are, the formula is refuted.
#pragma once

#include "constraints/survey.hpp"
#include "verifier/argument.hpp"

namespace pz {

using Demand = std::vector<Cube>;
using Demands = std::vector<Demand>;

// All assignments to each set of variables that nearly always occur together.
Demands blocks_of(Survey &survey);
// The clauses that are not about one of these blocks, or about most of each of two.
std::vector<bool> beside_blocks(const Demands &blocks, const Survey &survey);
// ALO clauses, each literal multiplied by the ALO clause that it goes with.
Demands products_of(Survey &survey);
// The long ALO clauses as they are. Their literals need not exclude each other.
Demands alos_of(Survey &survey);

std::optional<Argument> count_cubes(const Demands &demands, Survey &survey);

}  // namespace pz
