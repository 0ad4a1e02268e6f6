// The order of a circuit's inputs in its diagrams.
#pragma once

#include "circuits/route.hpp"

namespace pz {

// From the top level down.
std::vector<Level> order_inputs(const Circuit &circuit, const Route &route, pz_input_order kind);

}  // namespace pz
