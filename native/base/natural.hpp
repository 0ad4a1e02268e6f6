// A natural number of any size that owns its digits.
#pragma once

#include <algorithm>
#include <vector>

#include "base/digits.hpp"

namespace pz {

class Natural {
 public:
  Natural(uint64_t value = 0) : digits_(value != 0, value) {}

  // Adds other * 2^shift.
  void add(const Natural &other, size_t shift = 0) {
    if (other.digits_.empty()) return;
    const size_t first = shift / kDigitBits;
    digits_.resize(std::max(digits_.size(), first + other.digits_.size()) + 1);
    add_multiple(&digits_[first], other.digits_, Digit{1} << shift % kDigitBits);
    trim();
  }

  // The other number must not be larger.
  void subtract(const Natural &other) {
    subtract_from(digits_.data(), other.digits_);
    trim();
  }

  friend Natural operator+(Natural a, const Natural &b) {
    a.add(b);
    return a;
  }
  friend Natural operator-(Natural a, const Natural &b) {
    a.subtract(b);
    return a;
  }
  bool operator<(const Natural &other) const { return is_less(digits_, other.digits_); }

  Span<Digit> digits() const { return digits_; }
  size_t bytes() const { return sizeof(Natural) + 16 + sizeof(Digit) * digits_.capacity(); }

 private:
  void trim() {
    while (!digits_.empty() && !digits_.back()) digits_.pop_back();
  }

  std::vector<Digit> digits_;
};

}  // namespace pz
