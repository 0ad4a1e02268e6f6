// The proof of a derivation that has been checked.
#pragma once

#include "verifier/premises.hpp"
#include "verifier/steps.hpp"

namespace pz {

// About how many lemmas it takes. It stops counting past the most.
double cost_of_proof(Steps &steps, Premises &premises, Context &context, double most);

// Gives up unless each premise follows from the formula.
void write_proof_of(Steps &steps, Premises &premises, Context &context);

}  // namespace pz
