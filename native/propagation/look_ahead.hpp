// The splitting of cube and conquer (Heule, Kullmann, Wieringa and Biere, 2011).
#pragma once

#include "base/context.hpp"

namespace pz {

pz_status look_ahead(Context &context, const pz_look_ahead_task &task,
                     pz_look_ahead_result &result);

}  // namespace pz
