#include "networks/integers.hpp"

#include <algorithm>
#include <cmath>

namespace pz {

BigIntegers::Value BigIntegers::allocate(size_t size, bool is_negative) {
  const size_t first = digits_.size();
  if (size > INT32_MAX / 8) throw Stop{PZ_OUT_OF_MEMORY};
  if (first + size > digits_.capacity()) {
    account_.resize(8 * first + 16 * (first + size));
    digits_.reserve(2 * (first + size));
  }
  digits_.resize(first + size);
  return {first, uint32_t(size), is_negative};
}

BigIntegers::Value BigIntegers::trimmed(Value newest) {
  for (; newest.size && !digits_.back(); newest.size--) digits_.pop_back();
  return newest.size ? newest : zero();
}

BigIntegers::Value BigIntegers::read(const char *bytes, int32_t length) {
  const size_t count = size_t(std::abs(int64_t{length}));
  const Value value = allocate((count + 7) / 8, length < 0);
  for (size_t i = 0; i < count; i++)
    digits_[value.first + i / 8] |= uint64_t{uint8_t(bytes[i])} << 8 * (i % 8);
  return trimmed(value);
}

BigIntegers::Value BigIntegers::of(uint64_t number) {
  const Value value = allocate(1, false);
  digits_.back() = number;
  return trimmed(value);
}

BigIntegers::Value BigIntegers::add(Value a, Value b) {
  if (!a.size || !b.size) return a.size ? a : b;
  if (is_below(a, b)) std::swap(a, b);
  const Value sum = allocate(a.size + size_t{1}, a.is_negative);
  std::copy_n(&digits_[a.first], a.size, &digits_[sum.first]);
  if (a.is_negative == b.is_negative) {
    add_multiple(&digits_[sum.first], digits_of(b), 1);
  } else {
    subtract_from(&digits_[sum.first], digits_of(b));
  }
  return trimmed(sum);
}

BigIntegers::Value BigIntegers::long_product(Value a, Value b) {
  const Value product = allocate(size_t{a.size} + b.size, a.is_negative != b.is_negative);
  if (a.size > b.size) std::swap(a, b);
  for (size_t i = 0; i < a.size; i++) {
    if (i % 256 == 255) control_.check();
    if (const Digit factor = digits_[a.first + i])
      add_multiple(&digits_[product.first + i], digits_of(b), factor);
  }
  return trimmed(product);
}

Scaled BigIntegers::rounded(Value a) const {
  if (!a.size) return {0, 0};
  const uint64_t *const top = &digits_[a.first + a.size - 1];
  const long double below = a.size > 1 ? std::ldexp(static_cast<long double>(top[-1]), -64) : 0;
  return {static_cast<long double>(*top) + below, 64 * (int64_t{a.size} - 1)};
}

void BigIntegers::write(Value a, NumberList &list) const {
  append_bytes(list.digits, digits_of(a));
  list.lengths.push_back(int32_t(8 * a.size) * (a.is_negative ? -1 : 1));
  list.exponents.push_back(0);
}

}  // namespace pz
