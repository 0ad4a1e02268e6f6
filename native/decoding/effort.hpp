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
// Propagation takes about three facts for each clause. With more, the clauses are of another kind.
constexpr size_t kFactsPerClause = 5;
// Auxiliary variables in one BDD: a node of a modulo totalizer, with its two children.
constexpr size_t kWidestBucket = 40;

}  // namespace pz::effort
