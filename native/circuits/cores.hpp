// Sets of few inputs on which deep constraints depend. Where a circuit lies among other clauses,
// the constraints over such a set alone may have no solution.
#pragma once

#include "circuits/route.hpp"

namespace pz {

// The smallest first, and none with all of the route's inputs.
std::vector<std::vector<Level>> find_cores(const Circuit &circuit, const Route &route);

}  // namespace pz
