// Formulas from text, and from and to Python's marshalled lists.
#pragma once

#include "base/context.hpp"

namespace pz {

pz_status read_dimacs(Context &context, const pz_read_task &task, pz_read_result &result);
pz_status marshal(Context &context, const pz_marshal_task &task, pz_marshal_result &result);
pz_status unmarshal(Context &context, const pz_unmarshal_task &task, pz_unmarshal_result &result);
pz_status read_opb(Context &context, const pz_read_task &task, pz_read_result &result);

}  // namespace pz
