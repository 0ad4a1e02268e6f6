// From inequalities that hold in a proof to their sum.
#pragma once

#include "verifier/ladder.hpp"

namespace pz {

struct Multiple {
  const Ladder *ladder;
  int64_t factor;
};

// The sum holds if it follows from first and the others, after a division. All have their variables
// in the order of the places, and each of the others ends before the next begins.
void hold_by_adding(Ladders &ladders, const Numbering &places, Multiple first,
                    Span<Multiple> others, Ladder &sum, int64_t divisor);

// The sum is the first and one more term. If that is false, the clauses make all of `forced` true,
// from which the sum follows too.
void hold_by_lifting(Ladders &ladders, const Numbering &places, const Ladder &first,
                     Ladders::Weighted term, const Ladder &forced, const std::vector<Line> &clauses,
                     Ladder &sum);

// The inequality of a ladder that holds, in the order of the places. The ladder is gone afterwards.
Ladder reordered(Ladders &ladders, const Numbering &places, Ladder &ladder);

}  // namespace pz
