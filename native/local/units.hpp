// Unit propagation alone. It comes first in nearly every call, so it builds no database.
#pragma once

#include "elimination/elimination.hpp"

namespace pz {

pz_status propagate_units(Elimination &job);

}  // namespace pz
