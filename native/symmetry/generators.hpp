// Finds permutations that generate a formula's symmetries, and move as little as they can.
//
// Literals are singled out one after the other, until refinement has told all apart. Then, from the
// last to the first, each is mapped to the next that looks like it, while those before it stay.
// That gives the swaps of neighbouring rows, columns or values. A search ends once the two
// partitions differ only in cells of one vertex, as in saucy (Darga, Sakallah and Markov, DAC
// 2008).
#pragma once

#include "symmetry/meaning.hpp"

namespace pz {

struct Generators {
  std::vector<Permutation> permutations;  // each is checked
  // A literal of each variable that may move, in the order in which they were told apart.
  std::vector<Lit> chain;
  double bits = 0;
  bool is_cut_short = false;
};

Generators find_generators(Meaning &meaning, const std::vector<bool> &is_frozen, uint64_t ticks,
                           Control &control);

}  // namespace pz
