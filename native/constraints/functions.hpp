// What kind of constraint a BDD over an encoding's inputs is. Its levels are those literals, in
// their order, and the selectors among them are taken to be false.
#pragma once

#include "decoding/automaton.hpp"
#include "decoding/bdds.hpp"

namespace pz {

struct Chain {
  Automaton automaton;
  std::vector<Lit> inputs;  // each with the sign that leaves fewer models
};

// Nothing unless it looks like a bound.
std::optional<Chain> as_bound(const Manager &manager, Ref root, Span<Lit> order,
                              Span<Lit> selectors);

// Its two halves without supports, if it is exactly one equation.
Constraints as_equation(Bdds &bdds, const Root &root, Span<Lit> order, Span<Lit> selectors);

}  // namespace pz
