// The arithmetic of natural numbers of any size, on digits that the caller owns. The lowest digit
// comes first, and the highest is not zero.
#pragma once

#include <cstdint>
#include <string>

#include "base/span.hpp"

namespace pz {

using Digit = uint64_t;

constexpr size_t kDigitBits = 64;

inline bool is_less(Span<Digit> a, Span<Digit> b) {
  if (a.size() != b.size()) return a.size() < b.size();
  size_t end = a.size();
  while (end && a[end - 1] == b[end - 1]) end--;
  return end && a[end - 1] < b[end - 1];
}

// The sum must have room for the result.
inline void add_multiple(Digit *sum, Span<Digit> number, Digit factor) {
  using TwoDigits = unsigned __int128;
  Digit carry = 0;
  for (Digit digit : number) {
    const TwoDigits both = TwoDigits{digit} * factor + *sum + carry;
    *sum++ = Digit(both);
    carry = Digit(both >> kDigitBits);
  }
  for (; carry; sum++) carry = __builtin_add_overflow(*sum, carry, sum);
}

// The result must not be negative.
inline void subtract_from(Digit *rest, Span<Digit> number) {
  bool borrow = false;
  for (size_t i = 0; i < number.size() || borrow; i++) {
    const __int128 difference = __int128{rest[i]} - (i < number.size() ? number[i] : 0) - borrow;
    rest[i] = Digit(difference);
    borrow = difference < 0;
  }
}

// The lowest byte comes first.
inline void append_bytes(std::string &bytes, Span<Digit> number) {
  for (Digit digit : number) {
    for (size_t shift = 0; shift < kDigitBits; shift += 8) bytes += char(digit >> shift);
  }
}

}  // namespace pz
