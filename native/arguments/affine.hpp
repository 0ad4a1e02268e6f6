// What the solutions of a consistent system of parity constraints give.
#pragma once

#include "arguments/gauss.hpp"

namespace pz {

// A model of the whole formula, by a search among those solutions.
std::optional<std::vector<Lit>> find_model(const Gauss &gauss, Survey &survey);

// Sums for the variables that all solutions fix, and for those that they make equal or opposite.
std::vector<Sum> find_facts(Gauss &gauss, Survey &survey);

}  // namespace pz
