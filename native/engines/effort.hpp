// Thresholds of the diagram engines.
#pragma once

#include <cstddef>
#include <cstdint>

namespace pz::effort {

// A clause copies all nodes above it. A BDD this deep is in reach only if it is thin, and then that
// copying would be all the work of conjoining clause by clause.
constexpr size_t kDeep = 2048;
// A proof takes a longer clause by itself: among others, it costs the square of its length.
constexpr size_t kLongestPremise = 32;
// The hints that a listed clause may have beyond one for each literal.
constexpr size_t kLongestDetour = 8;
// Up to this size each thread's trials get a cache of their own.
constexpr size_t kLargeCache = 1 << 18;
// From so many failed trials times the formula's nodes, the next search is shared from its start.
// Its caches then have room for many trials, as the search after it repeats much of them.
constexpr size_t kLongSearch = 1 << 14, kLongSearchCache = 1 << 15;
// A node is worth a name when its clauses would be written out several times, or when they are so
// many that the literals on the way to it would be. This keeps the listing linear in nodes.
constexpr double kSharedLiterals = 6, kPrefixedClauses = 16;
// For a solver, a name is a variable more and a longer way for propagation. It must save clauses,
// and all names together a tenth of the formula.
constexpr double kSavedClauses = 2, kWorthNaming = 0.9;

// Meeting in the middle has at most so many assignments in its table.
constexpr size_t kMostHalves = size_t{1} << 22;
// The table stops growing once it has had one in so many parts of the work.
constexpr int64_t kPartsPerTable = 6;
// Work is counted in changes of a row's slack. A look-up mostly misses the caches.
constexpr int64_t kWorkPerAssignment = 4, kWorkPerLookup = 30;

}  // namespace pz::effort
