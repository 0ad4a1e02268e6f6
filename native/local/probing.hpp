// Failed literals, with hyper binary resolution (Bacchus and Winter 2003; Heule, Jarvisalo and
// Biere 2013). What a probe implies through a long clause becomes a binary clause, which also
// propagates backwards. So later probes fail that otherwise would not, and cycles show
// equivalences.
#pragma once

#include "local/implications.hpp"

namespace pz {

// Fixes the units, and leaves the database settled. The resolvents are in the proof but not in the
// database, where they would only hinder elimination; the caller is to unlog them.
std::vector<Binary> probe_failed_literals(Database &database, Control &control, uint64_t ticks);

}  // namespace pz
