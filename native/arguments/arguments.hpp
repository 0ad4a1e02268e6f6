// Finding an argument, checking and proving it, and tracing what it rests on.
#pragma once

#include "base/context.hpp"

namespace pz {

pz_status search(Context &context, const pz_search_task &task, pz_search_result &result);
pz_status prove(Context &context, const pz_prove_task &task, pz_eliminate_result &result);
pz_status trace_units(Context &context, const pz_trace_units_task &task,
                      pz_trace_units_result &result);

}  // namespace pz
