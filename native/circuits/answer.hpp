// What a method finds out about the assignments to a route's inputs.
#pragma once

#include <vector>

#include "base/natural.hpp"
#include "base/numbering.hpp"

namespace pz {

struct Answer {
  bool is_satisfiable = false;
  std::vector<Level> true_inputs;  // of one solution, unless they are counted
  Natural solutions;               // if they are
};

}  // namespace pz
