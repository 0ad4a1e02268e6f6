// Equivalent literals: the strongly connected components of the binary implication graph.
#pragma once

#include "local/implications.hpp"

namespace pz {

struct Equivalence {
  Level variable;
  Lit same;  // as its positive literal
};

// Ties each variable on a cycle to its component's leader by two binary clauses, which make a gate
// to eliminate it by. A kept variable leads if there is one; others that are kept are only tied
// with tie_kept. The database must be settled, and is to be settled again.
std::vector<Equivalence> tie_equivalences(Database &database, const std::vector<bool> &kept,
                                          bool tie_kept, Span<Binary> further);

}  // namespace pz
