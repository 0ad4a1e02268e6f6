// The proof of a sum in binary numbers. It grows with the digits of the sum's bound, where a proof
// in thresholds grows with the bound itself.
//
// Each summand has a stock: its slack, less the weights of its false literals so far. No stock
// falls below zero. A tree of adders adds the stocks up, and is brought up to date for one variable
// after another. The total loses so much on any values that it would fall below zero.
#pragma once

#include "proof/scripts.hpp"
#include "verifier/addition.hpp"
#include "verifier/summation.hpp"

namespace pz {

// In lemmas. The levels are places in the order of the BDDs.
double cost_in_binary(const std::vector<Linear> &summands);

// The summands can't all hold if the literals of the clause are false. Each is a multiple of a BDD
// that holds.
Line clause_in_binary(Thresholds &thresholds, Scripts &scripts, const Numbering &places,
                      const std::vector<Linear> &summands, Span<Multiple> multiples,
                      const std::vector<Name> &clause);

}  // namespace pz
