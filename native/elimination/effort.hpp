// How much an elimination records.
#pragma once

#include <cstddef>
#include <cstdint>

namespace pz::effort {

// In numbers. Most long runs end in a refutation, which needs no trail; the others are run again.
constexpr size_t kShortTrail = size_t{1} << 20, kTrailPerLiteral = 8;
// A trace lists no more for a step, so that people can read it.
constexpr uint64_t kFewClauses = 16;

}  // namespace pz::effort
