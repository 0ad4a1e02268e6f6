// How much work the finding and merging of gates gets. A tick is a clause or a gate looked at.
#pragma once

#include <cstddef>
#include <cstdint>

namespace pz::effort {

// Ticks between looks at the limits: well under a millisecond.
constexpr uint64_t kTicksPerLook = 1 << 14;
// Ticks that any formula gets, as small ones are quick whatever they get.
constexpr uint64_t kFreeGateTicks = 1 << 17;
// For the search for gates, for each literal. Circuits take a fifth of this.
constexpr uint64_t kGateTicks = 40;
// For the truth tables of one variable. Only one with a fan-out of hundreds needs more.
constexpr uint64_t kTicksPerOutput = 1 << 14;
// A table is grown to no more inputs than this; cell libraries have few larger gates.
constexpr size_t kGrownInputs = 6;
// Inputs and clauses of all gates, for each literal: overlapping definitions must not be quadratic.
constexpr size_t kGateEntries = 8;

// The prover's searches are short, and frequent restarts suit the unsatisfiable ones.
constexpr uint64_t kRestartConflicts = 50;
// Gates below a pair that the prover is given. It seldom needs the further ones, and loading them
// would be most of its work.
constexpr size_t kConeGates = 4000;

struct Sweeping {
  size_t samples;      // words of random inputs, which propose the pairs to compare
  size_t leaves;       // of a cut; a comparison and its proof may take two to this power
  size_t gates;        // above a cut
  size_t rivals;       // earlier gates with the same signature that a gate is compared with
  uint64_t cut_ticks;  // for each gate, on average
  uint64_t conflicts;  // of the prover, for a pair that no cut shows equal
  uint64_t search_ticks;
};

// Enough for another form of an adder cell, at a small part of what elimination costs.
constexpr Sweeping kLightSweeping{4, 8, 24, 1, 100, 0, 0};

// Depth 1 takes some tens of milliseconds, and each further one four times the last, as the rounds
// of a portfolio do.
constexpr Sweeping sweeping_at(int depth) {
  if (depth <= 0) return kLightSweeping;
  const uint64_t scale = uint64_t{1} << 2 * (depth < 12 ? depth - 1 : 11);
  return {16, 12, 100, 2, 200 * scale, 500 * scale, 4000000 * scale};
}

}  // namespace pz::effort
