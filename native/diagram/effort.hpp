// The sizes of the tables, and when threads come in.
#pragma once

#include <cstddef>
#include <cstdint>

namespace pz::effort {

// Small, as most jobs are, and a table grows fourfold while it is below its roomy size.
constexpr size_t kInitialNodes = 1 << 10;
// Below its roomy size a table grows rather than collects, as collection empties the cache.
constexpr size_t kRoomyForOne = 1 << 18;      // one diagram, whose steps reuse each other's results
constexpr size_t kRoomyForTrials = 1 << 20;   // threads would wait for many collections
constexpr size_t kRoomyForBuckets = 1 << 16;  // steps have little in common
constexpr size_t kRoomyForLocal = 1 << 12;    // a step's nodes die with it: stay in the L1 and L2
// The cache is kept as small as the operations allow: a look-up that misses the processor's own
// caches costs more than all the rest of a call. Up to here it grows freely.
constexpr size_t kSmallCache = 1 << 14;
// Prefetching is worth its instructions only once the cache has outgrown the processor's.
constexpr size_t kPrefetchFrom = 1 << 19;
// Threads take so many words of 64 free nodes at once, and one for so many nodes of the table.
// Closer together, a core's prefetcher fetches the lines that another core is writing.
constexpr size_t kMostWords = 32, kNodesPerWord = 1 << 13;

// Units of work between looks at the limits; helpers that wait for a fork should not wait as long.
constexpr uint32_t kPeriodAlone = 256, kPeriodShared = 64;
// Units of work before a job starts threads, and before an operation calls them: each takes about
// as long as it would save.
constexpr uint64_t kLongJob = 1 << 20, kLongOperation = 1 << 12;
// An idle helper spins for this long, as the next operation usually follows at once.
constexpr int kLingerMilliseconds = 2;

// A node of an inequality's BDD costs as much as so many recursive calls.
constexpr int kTicksPerInterval = 4;

}  // namespace pz::effort
