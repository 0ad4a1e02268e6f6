// Merges equal gates, in one pass from the inputs up. Gates are equal if they are the same function
// of the same inputs (congruence: Biere, Fazekas, Fleury and Froleyks, SAT 2024), or if random
// inputs don't tell them apart and a cut or a short search confirms it (sweeping).
#pragma once

#include "gates/circuit.hpp"
#include "proof/proof.hpp"

namespace pz {

struct Merged {
  size_t equalities = 0;
  bool is_complete = true;  // else more effort might find more
};

// A gate that equals an earlier signal or a constant becomes a copy of it. What spare definitions
// show becomes constraints. Either way the circuit gains clauses, which the proof derives, and it
// keeps its models.
Merged merge_gates(Circuit &circuit, const effort::Sweeping &limits, const Numbering &numbering,
                   Proof *proof);

}  // namespace pz
