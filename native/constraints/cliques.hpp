// At-most-one in any encoding: what binary clauses turn false when a literal is true conflicts with
// it, and a clique of conflicts is a constraint.
#pragma once

#include "constraints/survey.hpp"

namespace pz {

// Around the literals whose longest clause has from shortest to longest literals.
void find_cliques(Survey &survey, size_t shortest, size_t longest);

// Here a conflict may also go through gates. No clique has a hidden variable.
void find_cliques_by_propagation(Survey &survey, const std::vector<bool> &is_hidden);

}  // namespace pz
