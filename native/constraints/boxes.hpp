// Finds tasks and rectangles that can't overlap, in the order encoding (Tamura et al., 2009).
#pragma once

#include "base/context.hpp"

namespace pz {

pz_status pack(Context &context, const pz_pack_task &task, pz_pack_result &result);

}  // namespace pz
