// Elimination on inequalities, as far as it goes without a linear program.
#pragma once

#include "constraints/survey.hpp"
#include "verifier/argument.hpp"

namespace pz {

// The inequalities that were found, and the clauses that pull against them.
Constraints inequalities_of(Survey &survey);

// Pairs each literal of a constraint with its negation in another. A variable can serve only one
// of the two, so where some constraints need more variables than they have, their sum is false.
// This finds a set of them from which none can be left out, by augmenting paths.
// Where there is none, the guess becomes values that serve the longest constraints.
std::optional<Sum> find_shortage(const Constraints &system, Survey &survey,
                                 std::vector<Lit> &guess);

// True if projections reach a fractional solution, so that no linear program will refute it.
bool has_fractional_solution(const Constraints &system, Survey &survey);

// Where the system has a constraint from both sides: exactly so many.
Constraints equations_of(const Constraints &system);

}  // namespace pz
