// How much work the finding and merging of gates gets. A tick is a clause or a gate looked at.
#pragma once

#include <cstddef>
#include <cstdint>

namespace pz::effort {

// Ticks between looks at the limits: well under a millisecond.
constexpr uint64_t kTicksPerLook = 1 << 14;
// Ticks that any formula gets, as small ones are quick whatever they get.
constexpr uint64_t kFreeGateTicks = 1 << 20;
// For the search for gates, for each literal. Circuits take a fifth of this.
constexpr uint64_t kGateTicks = 40;
// For the truth tables of one variable. Only one with a fan-out of hundreds needs more.
constexpr uint64_t kTicksPerOutput = 1 << 14;
// A table is grown to no more inputs than this; cell libraries have few larger gates.
constexpr size_t kGrownInputs = 4;
// Inputs and clauses of all gates, for each literal: overlapping definitions must not be quadratic.
constexpr size_t kGateEntries = 8;

// Words of random inputs, which propose the pairs to compare. More seldom separate further pairs.
constexpr size_t kSignatureWords = 4;

struct Sweeping {
  size_t leaves;   // of a cut; a comparison and its proof may take two to this power
  size_t gates;    // above a cut
  size_t rivals;   // earlier gates with the same signature that a gate is compared with
  uint64_t ticks;  // for each gate, on average
};

// Enough for another form of an adder cell, at a small part of what elimination costs.
constexpr Sweeping kLightSweeping{8, 24, 1, 100};
// Before diagrams are built, where a missed pair costs far more.
constexpr Sweeping kDeepSweeping{14, 200, 3, 4000};

}  // namespace pz::effort
