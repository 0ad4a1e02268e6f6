// What unit propagation can show: failed literals, and clauses that are redundant or too long.
// Each pass ends after about that many watches, and leaves the database settled.
#pragma once

#include "local/database.hpp"

namespace pz {

void probe_failed_literals(Database &database, Control &control, uint64_t ticks);

// Vivification (Piette, Hamadi and Sais 2008). With prune, clauses that the others imply by unit
// propagation go too; that keeps a projection small, but may rob a CDCL solver of propagations.
void vivify(Database &database, Control &control, uint64_t ticks, bool prune);

}  // namespace pz
