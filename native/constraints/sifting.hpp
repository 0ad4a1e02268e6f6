// Corrects a guess at an encoding by trials: any most + 1 of its inputs must end in a conflict.
#pragma once

#include "constraints/reading.hpp"

namespace pz {

// Drops the inputs that stray clauses have brought in, and adds the candidates that are missing.
// False if the guess turns out to be no encoding.
bool sift(Reading &guess, Span<Lit> candidates, Survey &survey);

}  // namespace pz
