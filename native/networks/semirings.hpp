// The other semirings that a network is evaluated in. Each has the members of BigIntegers that it
// needs.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "networks/integers.hpp"

namespace pz {

// Sum and product of numbers that are not negative, rounded, and without underflow.
class Reals {
 public:
  using Value = Scaled;

  explicit Reals(Control &control) : integers_(control) {}

  static Value zero() { return {0, 0}; }
  static Value one() { return {1, 0}; }
  static bool is_zero(Value a) { return a.mantissa == 0; }

  Value read(const char *bytes, int32_t length) {
    return integers_.rounded(integers_.read(bytes, length));
  }
  static Value add(Value a, Value b) {
    if (is_zero(a) || is_zero(b)) return is_zero(a) ? b : a;
    if (a.exponent < b.exponent) std::swap(a, b);
    return in_range({a.mantissa + shifted(b.mantissa, b.exponent - a.exponent), a.exponent});
  }
  static Value multiply(Value a, Value b) {
    return in_range({a.mantissa * b.mantissa, a.exponent + b.exponent});
  }
  static Scaled rounded(Value a) { return a; }
  void write(Value a, NumberList &list) {
    int exponent;
    integers_.write(integers_.of(uint64_t(std::ldexp(std::frexp(a.mantissa, &exponent), 63))),
                    list);
    list.exponents.back() = is_zero(a) ? 0 : a.exponent + exponent - 63;
  }

  // Of a part to the whole.
  static double ratio(Scaled part, Scaled whole) {
    return double(shifted(part.mantissa / whole.mantissa, part.exponent - whole.exponent));
  }

 private:
  static constexpr int kStep = 256;

  static long double shifted(long double mantissa, int64_t by) {
    return by ? std::ldexp(mantissa, int(std::clamp<int64_t>(by, -4 * kStep, 4 * kStep)))
              : mantissa;
  }
  // A mantissa stays from 1 to 2^256.
  static Value in_range(Value a) {
    return a.mantissa < 0x1p256L ? a : Value{a.mantissa * 0x1p-256L, a.exponent + kStep};
  }

  BigIntegers integers_;
};

// Minimum and sum. Zero is having no model.
class Prices {
 public:
  using Value = std::optional<BigIntegers::Value>;

  explicit Prices(Control &control) : integers_(control) {}

  static Value zero() { return std::nullopt; }
  static Value one() { return BigIntegers::zero(); }
  static bool is_zero(Value a) { return !a; }

  Value read(const char *bytes, int32_t length) { return integers_.read(bytes, length); }
  bool is_better(Value a, Value b) const { return a && (!b || integers_.is_below(*a, *b)); }
  Value add(Value a, Value b) const { return is_better(a, b) ? a : b; }
  Value multiply(Value a, Value b) { return a && b ? Value(integers_.add(*a, *b)) : zero(); }
  void write(Value a, NumberList &list) const { integers_.write(*a, list); }

 private:
  BigIntegers integers_;
};

// Whether there is a model.
struct Truths {
  using Value = uint8_t;

  explicit Truths(Control &) {}

  static Value zero() { return 0; }
  static Value one() { return 1; }
  static bool is_zero(Value a) { return !a; }
  static Value read(const char *, int32_t) { return 1; }
  static Value add(Value a, Value b) { return a | b; }
  static Value multiply(Value a, Value b) { return a & b; }
};

}  // namespace pz
