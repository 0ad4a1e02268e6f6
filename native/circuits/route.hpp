// A depth-first walk from the constraints to the inputs, the shallowest first. It gives the order
// in which to evaluate gates, and an order of the inputs in which those that meet in a gate are
// close (Malik, Wang, Brayton and Sangiovanni-Vincentelli, ICCAD 1988).
#pragma once

#include "gates/circuit.hpp"

namespace pz {

struct Route {
  // A constraint, with how much of the lists is needed up to it.
  struct Stage {
    uint32_t constraint;
    size_t gates, inputs;
  };

  // The deepest constraints are likely what the formula asks. If they lead, others that were mixed
  // in don't disturb the order of the inputs.
  Route(const Circuit &circuit, bool deepest_lead);

  std::vector<Stage> stages;
  size_t leading = 0;           // stages
  std::vector<uint32_t> gates;  // each after those that feed it
  std::vector<Level> inputs;
};

}  // namespace pz
