// Finds an argument, and traces the unit clauses that it rests on. The verifier checks it.
#pragma once

#include "base/context.hpp"

namespace pz {

pz_status search(Context &context, const pz_search_task &task, pz_search_result &result);
pz_status trace_units(Context &context, const pz_trace_units_task &task,
                      pz_trace_units_result &result);

}  // namespace pz
