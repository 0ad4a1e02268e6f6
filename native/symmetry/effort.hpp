// How far the search for symmetry goes, and how much of it is broken.
#pragma once

#include <cstddef>
#include <cstdint>

namespace pz::effort {

// Guesses that may fail in the search for one permutation. Where refinement tells so little, as in
// a design, there is mostly none.
constexpr int kWrongGuesses = 64;
// Cells compared for the next one to split.
constexpr size_t kCellsCompared = 256;
// A swap of two among three values moves two thirds of the variables, and a mirror more.
constexpr double kMostMovedBySwap = 0.7;
// The search ends once a part of its budget, and some more for each literal of the formula, has
// brought nothing. After a first permutation it waits several times as long.
constexpr uint64_t kTicksPerIdle = 32, kIdleTicksPerLiteral = 60, kHopeFactor = 16;

// A longer constraint says nothing about which variables are neighbours, and has too many pairs.
constexpr size_t kLongestClique = 64;
// Cliques are looked for among so many classes, from so many of them.
constexpr size_t kMostClasses = 4096, kCliqueSeeds = 200;

// Places in a comparison. The later ones seldom decide it.
constexpr size_t kLongestComparison = 80;
// All ordering clauses, for each literal of the formula and besides.
constexpr size_t kLiteralsPerOrdering = 2, kFewOrderings = 30'000;
// Two values are not worth a proof, and a proof of more steps takes gigabytes.
constexpr size_t kFewestValues = 3;
constexpr uint64_t kMostSwapSteps = 8'000'000;
// Values are looked for among so many of the longest swaps.
constexpr size_t kSwapsOfValues = 200;

}  // namespace pz::effort
