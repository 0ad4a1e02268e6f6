// The job of interface/networks.h.
#pragma once

#include "base/context.hpp"

namespace pz {

pz_status query(Context &context, const pz_query_task &task, pz_query_result &result);

}  // namespace pz
