// A refutation under assumptions, as the derivation of the clause that negates them.
#pragma once

#include "base/context.hpp"

namespace pz {

pz_status suppose(Context &context, const pz_suppose_task &task, pz_suppose_result &result);
pz_status conclude(Context &context, const pz_conclude_task &task, pz_conclude_result &result);

}  // namespace pz
