// Analyses of the graph in which variables that share a clause are joined.
#pragma once

#include "base/context.hpp"

namespace pz {

pz_status renumber(Context &context, const pz_renumber_task &task, pz_renumber_result &result);
pz_status split_components(Context &context, const pz_split_task &task, pz_split_result &result);
pz_status connect_across(Context &context, const pz_connect_task &task, pz_connect_result &result);
pz_status order_greedily(Context &context, const pz_order_task &task, pz_order_result &result);

}  // namespace pz
