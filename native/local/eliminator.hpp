// Local elimination.
#pragma once

#include "elimination/elimination.hpp"

namespace pz {

pz_status eliminate_locally(Elimination &job);

}  // namespace pz
