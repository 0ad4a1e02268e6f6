// How large an encoding's tables and plans may grow before it is left unread.
#pragma once

#include <cstddef>
#include <cstdint>

namespace pz::effort {

// A totalizer's tables have about as many entries as it has clauses, and a network's a few more.
constexpr size_t kEntriesPerClause = 200, kFewEntries = 10'000;
// What adders leave takes some 30 clauses for each bit of the sum, and a few dozen states.
constexpr size_t kLongestTail = 1000, kMostLooseInputs = 64, kMostOutcomes = 20'000;
// The search for the weights of inputs that enter no adder may visit so many of those states.
constexpr uint64_t kVisitsPerClause = 20'000;
// The multiplier of the lowest whole adder. The encoder may have cut the columns below it short.
constexpr int64_t kLowestColumn = 16;
// If so many random models add nothing to their hull, no further model is expected to.
constexpr size_t kIdleSamples = 200;
// Ticks for telling which clauses are exactly-ones.
constexpr uint64_t kProbingPerLiteral = 20;
// A part of a sum passes on no more wires than its total has digits, and a few carries.
constexpr size_t kMostWires = 20;
// Propagating so many clauses costs as much as an entry of a table.
constexpr size_t kClausesPerEntry = 30;
// The tables of sums over integers have at most so many entries, which take about a second.
constexpr uint64_t kMostEntriesOfSums = 200'000'000;
// A node with more states is too large to join another, and mostly part of no sum at all.
constexpr size_t kMostPartialSums = 6000;
// So many parts of a sum may have weights whose ratios are not yet known. In the end the ratios of
// whole numbers up to the second are tried, or for three parts up to the third.
constexpr size_t kMostScales = 3;
constexpr int64_t kLargestRatio = 100, kLargestRatioOfThree = 16;
// A node of a modulo totalizer has one choice, and a path to a leaf two atoms for each node.
constexpr size_t kMostChoices = 3, kDeepestChoice = 200;
// Its tables take about so many steps for each clause, if it has some thousand inputs.
constexpr uint64_t kChoiceWorkPerClause = 4000;
// In clauses. Within a layer an input meets one small counter, whose clauses stand together.
constexpr size_t kPauseBetweenLayers = 6;
// Propagation takes about three facts for each clause. With more, the clauses are of another kind.
constexpr size_t kFactsPerClause = 5;
// Auxiliary variables in one BDD: a node of a modulo totalizer, with its two children.
constexpr size_t kWidestBucket = 40;

}  // namespace pz::effort
