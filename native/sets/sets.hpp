// The algebra behind ClauseSet.
#pragma once

#include "base/context.hpp"

namespace pz {

pz_status build_set(Context &context, const pz_build_set_task &task, pz_set_result &result);
pz_status operate_on_sets(Context &context, const pz_operate_task &task, pz_set_result &result);

}  // namespace pz
