// Equal gates, as equivalences and units of the database.
#pragma once

#include <functional>

#include "local/database.hpp"

namespace pz {

// Adds the clauses, but for those that only tie variables that must stay, and returns how many.
// The database must be settled, and is to be settled again.
size_t tie_equal_gates(Database &database, Elimination &job, const Numbering &numbering,
                       const std::function<bool(Level)> &may_go);

}  // namespace pz
