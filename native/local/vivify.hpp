// Clauses that unit propagation shows to be redundant or too long. A pass ends after about that
// many watches, and leaves the database settled.
#pragma once

#include "local/database.hpp"

namespace pz {

// Vivification (Piette, Hamadi and Sais 2008). With prune, clauses that the others imply by unit
// propagation go too; that keeps a projection small, but may rob a CDCL solver of propagations.
void vivify(Database &database, Control &control, uint64_t ticks, bool prune);

}  // namespace pz
