// At-most-k through auxiliary variables. Inputs and clauses are guessed, in two ways; the bound is
// then read from the BDD of what those clauses say about the inputs.
//
// By propagation: once k inputs are true, all others turn false. Stray clauses do not disturb this,
// and it needs no short cycles, which sorting networks lack.
// By structure: an encoding is a connected set of auxiliary variables, once stray clauses are gone.
// That needs no propagation, which modulo totalizers lack.
#pragma once

#include "constraints/survey.hpp"

namespace pz {

// Literals that may be inputs.
struct Candidates {
  std::vector<Lit> literals;
  bool are_unsure = false;  // some may be auxiliary
  bool are_from_alos = false;
};

Candidates literals_of_alos(Survey &survey);
// Those of the bounds found so far. Without any, those that are counted when true and when false.
Candidates counted_literals(Survey &survey);

void find_bounds_by_structure(Survey &survey, const Candidates &candidates);
void find_bounds_by_propagation(Survey &survey, const Candidates &candidates);
// Totalizers that feed each other, which neither of those can read.
void find_stacked_counters(Survey &survey, const Candidates &candidates);

}  // namespace pz
