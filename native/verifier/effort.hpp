// Which arguments the verifier takes on, and how it plans their proofs.
#pragma once

#include <cstddef>
#include <cstdint>

namespace pz::effort {

// Sums then stay within 64 bits; a proof with factors near this is out of reach anyway.
constexpr int64_t kLargestFactor = 1 << 24;
// A longer parity constraint would have over 30,000 clauses.
constexpr size_t kLongestParity = 16;

// A variable offers only its latest holders as partners in a sum, or planning would be quadratic.
constexpr size_t kPartnersPerVariable = 16;
// Beyond this width an encoding's BDDs need the levels to follow it.
constexpr int32_t kWideEncoding = 8;
// With more sweeps to go they are taken as they come, as choosing the next is quadratic.
constexpr size_t kSweepsToCompare = 40;
// Measured on counters and totalizers; each of those lemmas takes longer, too.
constexpr double kLemmasPerProjectedNode = 30;
// Measured for a sum in binary: one place of one move, and one place of a summand's value.
constexpr double kLemmasPerPlace = 80, kLemmasPerValueAndPlace = 1;
// What a lemma counts for against a plan's budget, in recursive calls.
constexpr double kWorkPerLemma = 4;

}  // namespace pz::effort
