// From diagrams to the networks of interface/networks.h.
#pragma once

#include "engines/algebra.hpp"

namespace pz {

// Both are over all kept variables, and leave it in the job's outputs.
void list_terms(Algebra &algebra, Ref leaf);
void list_bdd(Algebra &algebra, Ref bdd);

}  // namespace pz
