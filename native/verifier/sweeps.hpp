// The order in which a proof adds up inequalities. One addition passes over the whole of its first
// summand, and takes along any others that don't overlap: that is a sweep.
#pragma once

#include "verifier/summation.hpp"

namespace pz {

// The summands are parts 0, 1, ...; each sweep makes the next part from some before it.
struct Sweeps {
  std::vector<std::vector<uint32_t>> parts;
  double cost = 0;  // in lemmas
};

// About how many nodes its BDD has.
double nodes_of(const Linear &linear);

// The levels are places in the order of the BDDs. The kept ones are needed after the sum.
Sweeps plan_sweeps(const std::vector<Linear> &summands, Span<Level> kept, Control &control);

// Orders worth trying, of the summands' levels. Each lists its terms in the order that it prefers.
std::vector<std::vector<Level>> likely_orders(const std::vector<Linear> &summands,
                                              Control &control);

}  // namespace pz
