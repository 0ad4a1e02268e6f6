// Gives the variables of encodings their values, once the inputs have theirs.
#pragma once

#include <optional>

#include "formula/formula.hpp"

namespace pz {

// A literal for each level, or nothing if a model with these values is not easy to find.
std::optional<std::vector<Lit>> completed(const Formula &formula, Level levels, Span<Lit> values,
                                          Control &control);

}  // namespace pz
