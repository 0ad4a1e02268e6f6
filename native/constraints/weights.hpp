// Reads an encoding's weights off its tables.
#pragma once

#include "decoding/automaton.hpp"

namespace pz {

// A guess, which is seldom right where few inputs have large weights.
std::vector<int64_t> weights_in_tables(const Automaton &automaton, Control &control);

}  // namespace pz
