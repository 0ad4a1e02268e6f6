// From a model of the residual to a model of the input.
#pragma once

#include "base/context.hpp"

namespace pz {

pz_status restore(Context &context, const pz_restore_task &task, pz_restore_result &result);

}  // namespace pz
