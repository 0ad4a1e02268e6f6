// Natural numbers of any size, with just what counting clauses and models takes.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

namespace pz {

class Natural {
 public:
  Natural(uint64_t value = 0) {
    for (; value; value >>= 32) digits_.push_back(uint32_t(value));
  }

  // Adds other * 2^shift.
  void add(const Natural &other, size_t shift = 0) {
    if (other.digits_.empty()) return;
    size_t at = shift / 32;
    digits_.resize(std::max(digits_.size(), at + other.digits_.size() + 1) + 1);
    uint64_t carry = 0;
    for (size_t i = 0; i < other.digits_.size() || carry; i++, at++) {
      if (i < other.digits_.size()) carry += uint64_t(other.digits_[i]) << shift % 32;
      carry += digits_[at];
      digits_[at] = uint32_t(carry);
      carry >>= 32;
    }
    trim();
  }

  // other must not be larger.
  void subtract(const Natural &other) {
    int64_t borrow = 0;
    for (size_t i = 0; i < digits_.size(); i++) {
      const int64_t rest = borrow + digits_[i] - (i < other.digits_.size() ? other.digits_[i] : 0);
      digits_[i] = uint32_t(rest);
      borrow = rest < 0 ? -1 : 0;
    }
    trim();
  }

  bool operator<(const Natural &other) const {
    if (digits_.size() != other.digits_.size()) return digits_.size() < other.digits_.size();
    return std::lexicographical_compare(digits_.rbegin(), digits_.rend(), other.digits_.rbegin(),
                                        other.digits_.rend());
  }

  size_t bytes() const { return sizeof(Natural) + 16 + 4 * digits_.capacity(); }

  std::string low_byte_first() const {
    std::string text;
    for (size_t i = 0; i < 4 * digits_.size(); i++) text += char(digits_[i / 4] >> 8 * (i % 4));
    return text;
  }

 private:
  void trim() {
    while (!digits_.empty() && !digits_.back()) digits_.pop_back();
  }

  std::vector<uint32_t> digits_;  // least significant first
};

}  // namespace pz
