// The BDD of an inequality, under any order of its variables.
#pragma once

#include "diagram/manager.hpp"
#include "formula/constraint.hpp"

namespace pz {

Root inequality_bdd(Manager &manager, const Constraint &inequality);

}  // namespace pz
