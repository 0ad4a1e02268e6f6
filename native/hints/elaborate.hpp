// Continues a proof with a CDCL solver's steps.
#pragma once

#include "base/context.hpp"

namespace pz {

pz_status elaborate(Context &context, const pz_elaborate_task &task, pz_elaborate_result &result);

}  // namespace pz
