// Builds the BDD of each gate as a function of the inputs (Bryant 1986), and so the constraints'.
//
// A gate's literal g has the diagram "g implies f", with g at the top and f over the inputs alone.
// Conjoining that with a clause and quantifying g puts f in g's place. So each diagram follows from
// the formula, the proof is that of any other elimination, and a literal that no constraint needs
// is never built.
#pragma once

#include "base/context.hpp"
#include "circuits/answer.hpp"
#include "circuits/route.hpp"

namespace pz {

// Counts are over the route's inputs that are shown.
Answer build_functions(Context &context, const pz_circuit_task &task, const Circuit &circuit,
                       const Numbering &numbering);

}  // namespace pz
