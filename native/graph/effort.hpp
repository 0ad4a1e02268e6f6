// How much work the greedy orders get.
#pragma once

#include <cstddef>
#include <cstdint>

namespace pz::effort {

// A longer clause is left out of the graph: under any order it takes one node a level.
constexpr size_t kMaxClique = 128;
// Above this degree the fill is taken to be the worst, as counting it is quadratic.
constexpr size_t kHub = 48;
// In the queue, before the outdated ones go. In a dense graph they would be most of the memory.
constexpr size_t kEntriesPerVertex = 4;
// In edges visited; a few tenths of a second. What is left after that is too dense for any order.
constexpr uint64_t kOrderWork = 100'000'000, kOrderWorkPerLiteral = 100;
// Further tries get work by the size of the best order's tables, up to a few tenths of a second.
constexpr double kWorkPerEntry = 4, kThoroughWork = 1e8, kHopelessEntries = 1e13;
constexpr uint64_t kWorkToStart = 50;  // for each literal

}  // namespace pz::effort
