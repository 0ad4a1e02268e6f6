// The job of interface/symmetry.h.
#pragma once

#include "base/context.hpp"

namespace pz {

pz_status order_models(Context &context, const pz_order_models_task &task,
                       pz_order_models_result &result);

}  // namespace pz
