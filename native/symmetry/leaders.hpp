// Clauses that an assignment satisfies if no permutation makes it larger, as a binary number whose
// digits are the literals of the order (Crawford, Ginsberg, Luks and Roy, KR 1996).
#pragma once

#include "symmetry/generators.hpp"

namespace pz {

struct Leaders {
  std::vector<std::vector<Lit>> clauses;
  Level levels;  // with the fresh ones, which follow the meaning's
};

Leaders keep_leaders(const Meaning &meaning, const Generators &generators, Span<Lit> order,
                     Control &control);

// Where a clause's literals help no other inequality, one of them is enough. These binary clauses
// say so. Each is blocked on its first literal, and together they have the formula's symmetries.
std::vector<std::vector<Lit>> single_choices(const Meaning &meaning,
                                             const std::vector<bool> &is_frozen);

}  // namespace pz
