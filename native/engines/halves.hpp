// The cheapest model of a small problem with equations, by meeting in the middle.
#pragma once

#include "base/context.hpp"

namespace pz {

pz_status halves(Context &context, const pz_halves_task &task, pz_halves_result &result);

}  // namespace pz
