// What merged gates mean for the constraints.
#pragma once

#include "gates/circuit.hpp"
#include "proof/proof.hpp"

namespace pz {

// Puts the originals of copies in their place, and drops what then holds anyway.
void rewrite_constraints(Circuit &circuit, const Numbering &numbering, Proof *proof);

// Whether unit propagation refutes the circuit, with failed literals among the constraints'.
bool refute_by_probing(const Circuit &circuit, const Numbering &numbering, Proof *proof);

}  // namespace pz
