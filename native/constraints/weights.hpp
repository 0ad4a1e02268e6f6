// Reads an encoding's weights off its tables.
#pragma once

#include "constraints/automaton.hpp"

namespace pz {

// Weights that describe the automaton, of which none could be larger under the same bound. Empty if
// the tables don't show them, as where few inputs have large ones.
std::vector<int64_t> weights_in_tables(const Automaton &automaton, Control &control);

}  // namespace pz
