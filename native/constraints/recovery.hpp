// Recovers the inequalities that runs of clauses encode.
//
// The verifier checks each one that an argument uses. Counting and symmetry have no such check:
// they trust an inequality that is marked as exact, once its auxiliary variables are private.
#pragma once

#include "base/context.hpp"
#include "formula/constraint.hpp"

namespace pz {

pz_status recover(Context &context, const pz_recover_task &task, pz_recover_result &result);
pz_status weigh(Context &context, const pz_weigh_task &task, pz_weigh_result &result);
pz_status read_weights(Context &context, const pz_read_weights_task &task,
                       pz_read_weights_result &result);

}  // namespace pz
