// A chain is a list of literals, each of which implies the next by a clause of its own. It is an
// integer in the order encoding: the place of its first true literal, or its length if none is.
#pragma once

#include "formula/formula.hpp"

namespace pz {

struct LiteralChain {
  std::vector<Lit> literals;
  std::vector<Index> clauses;
};

// No variable is in two, and each has at least two literals. Only the flagged clauses are used.
std::vector<LiteralChain> find_chains(const Formula &formula, Level levels,
                                      const std::vector<bool> &is_open, Control &control);

}  // namespace pz
