// What gates, implications and integers say, as inequalities that a linear program can use. The
// verifier checks each one that an argument rests on.
#pragma once

#include "base/context.hpp"

namespace pz {

pz_status relate(Context &context, const pz_relate_task &task, pz_relate_result &result);

}  // namespace pz
