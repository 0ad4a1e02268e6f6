// The jobs of interface/circuits.h.
#pragma once

#include "base/context.hpp"

namespace pz {

pz_status survey_circuit(Context &context, const pz_circuit_task &task, pz_survey_result &result);
pz_status decide_circuit(Context &context, const pz_circuit_task &task,
                         pz_eliminate_result &result);

}  // namespace pz
