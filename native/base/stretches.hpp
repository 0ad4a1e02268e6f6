// A plain loop over a large table, on several threads. The page faults of a table's growth would
// otherwise be the serial part of a parallel run.
#pragma once

#include <algorithm>
#include <thread>
#include <vector>

#include "base/control.hpp"

namespace pz {

// Calls body(first, end), which must not throw, for stretches that cover 0 to size.
template <class Body>
void for_stretches(size_t size, size_t threads, const Control &control, Body body) {
#ifdef __SANITIZE_THREAD__  // it keeps a clock for each atomic word, so its tables must be small
  constexpr size_t kStretch = size_t{1} << 12;
#else
  constexpr size_t kStretch = size_t{1} << 18;
#endif
  std::atomic<size_t> next{0};
  const auto work = [&] {
    for (size_t first;
         (first = next.fetch_add(kStretch)) < size && !(first && control.cancelled());) {
      body(first, std::min(size, first + kStretch));
    }
  };
  std::vector<std::thread> others;
  try {
    while (others.size() + 1 < std::min(threads, size / kStretch / 2)) others.emplace_back(work);
  } catch (const std::exception &) {
    // Fewer threads will do.
  }
  work();
  for (std::thread &other : others) other.join();
  if (size > kStretch) control.check();
}

}  // namespace pz
