#include "networks/integers.hpp"

#include <algorithm>
#include <cmath>

namespace pz {

Integers::Value Integers::allocate(size_t size, bool is_negative) {
  const size_t first = digits_.size();
  if (size > INT32_MAX / 8) throw Stop{PZ_OUT_OF_MEMORY};
  if (first + size > digits_.capacity()) {
    account_.resize(8 * first + 16 * (first + size));
    digits_.reserve(2 * (first + size));
  }
  digits_.resize(first + size);
  return {first, uint32_t(size), is_negative};
}

Integers::Value Integers::trimmed(Value newest) {
  for (; newest.size && !digits_.back(); newest.size--) digits_.pop_back();
  return newest.size ? newest : zero();
}

Integers::Value Integers::read(const char *bytes, int32_t length) {
  const size_t count = size_t(std::abs(int64_t{length}));
  const Value value = allocate((count + 7) / 8, length < 0);
  for (size_t i = 0; i < count; i++)
    digits_[value.first + i / 8] |= uint64_t{uint8_t(bytes[i])} << 8 * (i % 8);
  return trimmed(value);
}

Integers::Value Integers::of(uint64_t number) {
  const Value value = allocate(1, false);
  digits_.back() = number;
  return trimmed(value);
}

bool Integers::is_below(Value a, Value b) const {
  if (a.size != b.size) return a.size < b.size;
  size_t i = a.size;
  while (i && digits_[a.first + i - 1] == digits_[b.first + i - 1]) i--;
  return i && digits_[a.first + i - 1] < digits_[b.first + i - 1];
}

Integers::Value Integers::add(Value a, Value b) {
  if (!a.size || !b.size) return a.size ? a : b;
  if (is_below(a, b)) std::swap(a, b);
  const Value sum = allocate(a.size + size_t{1}, a.is_negative);
  const __int128 sign = a.is_negative == b.is_negative ? 1 : -1;
  __int128 carry = 0;
  for (size_t i = 0; i < a.size; i++, carry >>= 64) {
    carry += digits_[a.first + i] + (i < b.size ? sign * digits_[b.first + i] : 0);
    digits_[sum.first + i] = uint64_t(carry);
  }
  digits_.back() = uint64_t(carry);
  return trimmed(sum);
}

Integers::Value Integers::long_product(Value a, Value b) {
  const Value product = allocate(size_t{a.size} + b.size, a.is_negative != b.is_negative);
  if (a.size > b.size) std::swap(a, b);
  for (size_t i = 0; i < a.size; i++) {
    const uint64_t factor = digits_[a.first + i], *const other = &digits_[b.first];
    if (!factor) continue;
    if (i % 256 == 255) control_.check();
    uint64_t *const out = &digits_[product.first + i];
    unsigned __int128 carry = 0;
    for (size_t j = 0; j < b.size; j++, carry >>= 64)
      out[j] = uint64_t(carry += static_cast<unsigned __int128>(factor) * other[j] + out[j]);
    out[b.size] = uint64_t(carry);
  }
  return trimmed(product);
}

Scaled Integers::rounded(Value a) const {
  if (!a.size) return {0, 0};
  const uint64_t *const top = &digits_[a.first + a.size - 1];
  const long double below = a.size > 1 ? std::ldexp(static_cast<long double>(top[-1]), -64) : 0;
  return {static_cast<long double>(*top) + below, 64 * (int64_t{a.size} - 1)};
}

void Integers::write(Value a, NumberList &list) const {
  for (size_t i = 0; i < 8 * size_t{a.size}; i++)
    list.digits += char(digits_[a.first + i / 8] >> 8 * (i % 8));
  list.lengths.push_back(int32_t(8 * a.size) * (a.is_negative ? -1 : 1));
  list.exponents.push_back(0);
}

}  // namespace pz
