// Inequalities that are carried from one search to the next, as clauses come and go.
#pragma once

#include "constraints/survey.hpp"

namespace pz {

pz_recovered give_recovered(const Constraints &found, const Survey &survey);

// Adds those that the survey's formula still implies, and that no new clause may have tightened.
void take_over(const pz_recovered &earlier, Survey &survey);

}  // namespace pz
