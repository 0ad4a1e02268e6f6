// From inequalities that hold in a proof to their sum.
#pragma once

#include "verifier/thresholds.hpp"

namespace pz {

struct Multiple {
  const ThresholdBdd *bdd;
  int64_t factor;
};

// The sum holds if it follows from first and the others, after a division. All have their variables
// in the order of the places, and each of the others ends before the next begins.
void hold_by_adding(Thresholds &thresholds, const Numbering &places, Multiple first,
                    Span<Multiple> others, ThresholdBdd &sum, int64_t divisor);

// The sum is the first and one more term. If that is false, the clauses make all of `forced` true,
// from which the sum follows too.
void hold_by_lifting(Thresholds &thresholds, const Numbering &places, const ThresholdBdd &first,
                     Thresholds::Weighted term, const ThresholdBdd &forced,
                     const std::vector<Line> &clauses, ThresholdBdd &sum);

// The inequality of a BDD that holds, in the order of the places. The BDD is gone afterwards.
ThresholdBdd reordered(Thresholds &thresholds, const Numbering &places, ThresholdBdd &bdd);

}  // namespace pz
