// Recovers a circuit from clauses in any order: a choice among the definitions that has no cycle
// and leaves few inputs. Any choice is sound, as the clauses of the others stay as constraints.
#pragma once

#include "gates/circuit.hpp"

namespace pz {

// For a circuit that has only its clauses so far.
void recover_gates(Circuit &circuit);

// Turns constraints into gates that are defined in one direction (Plaisted and Greenbaum 1986).
// That keeps the models only as far as the kept variables go.
void recover_one_sided_gates(Circuit &circuit, const std::vector<bool> &kept);

}  // namespace pz
