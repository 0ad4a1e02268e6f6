// Evaluates a circuit on many inputs at once. Over few inputs, whole truth tables cost a small part
// of what BDDs do for a function such as a product, whose BDD is nearly a tree. They give no proof.
#pragma once

#include "base/context.hpp"
#include "circuits/answer.hpp"
#include "circuits/route.hpp"

namespace pz {

// Unsatisfiable only means that none was found.
Answer try_random_inputs(const Circuit &circuit, const Route &route);

// All assignments to these inputs; constraints that depend on others are left out.
Answer try_all_inputs(Context &context, const Circuit &circuit, const Route &route,
                      const std::vector<Level> &inputs, bool counts);

}  // namespace pz
