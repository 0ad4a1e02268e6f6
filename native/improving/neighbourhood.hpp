// The sub-problems of large neighbourhood search (Shaw, 1998).
#pragma once

#include "base/context.hpp"

namespace pz {

pz_status neighbourhood(Context &context, const pz_neighbourhood_task &task,
                        pz_neighbourhood_result &result);

}  // namespace pz
