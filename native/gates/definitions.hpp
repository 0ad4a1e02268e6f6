// Finds the sets of clauses that make a variable a function of others. They may overlap and form
// cycles: the clauses of an XOR define each of its variables.
#pragma once

#include "gates/circuit.hpp"

namespace pz {

// AND and OR of any width by their shape; XOR, majority, if-then-else and the like by truth table.
std::vector<Gate> find_definitions(Circuit &circuit);

}  // namespace pz
