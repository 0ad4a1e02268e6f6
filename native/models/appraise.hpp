// The check of a model for a problem with costs. It shares nothing with the searches.
#pragma once

#include "base/context.hpp"

namespace pz {

pz_status appraise(Context &context, const pz_appraise_task &task, pz_appraise_result &result);

}  // namespace pz
