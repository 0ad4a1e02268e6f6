// The lemma that two inequalities imply their sum (Bryant, Biere and Heule, TACAS 2022).
#pragma once

#include "constraints/bdds.hpp"

namespace pz {

// Establishes the BDD of sum from those of a and b. It may lack variables that it gives their best
// value. There must be a proof.
Root add_inequalities(Bdds &bdds, const Linear &a, const Root &a_bdd, const Linear &b,
                      const Root &b_bdd, const Linear &sum);

}  // namespace pz
