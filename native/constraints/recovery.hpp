// From runs of clauses to inequalities, and the check that an inequality follows from its run.
#pragma once

#include "base/context.hpp"
#include "formula/constraint.hpp"

namespace pz {

pz_status recover(Context &context, const pz_recover_task &task, pz_recover_result &result);
pz_status weigh(Context &context, const pz_weigh_task &task, pz_weigh_result &result);
pz_status read_weights(Context &context, const pz_read_weights_task &task,
                       pz_read_weights_result &result);

// Both are exact, but false also where the support has another form.
bool follows_by_tables(const Constraint &inequality, const Formula &formula, Control &control);
bool follows_by_adders(const Constraint &inequality, const Formula &formula, Control &control);

}  // namespace pz
