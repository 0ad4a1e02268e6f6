// Sum and product of integers of any size. A pass over a network makes a number for each term and
// frees none, so all digits lie in one array, where a `Natural` for each would cost an allocation.
#pragma once

#include <string>
#include <vector>

#include "base/control.hpp"
#include "base/digits.hpp"

namespace pz {

// The product of a number and a power of two.
struct Scaled {
  long double mantissa;
  int64_t exponent;
};

// As pz_numbers has them.
struct NumberList {
  std::string digits;
  std::vector<int32_t> lengths;
  std::vector<int64_t> exponents;
};

class BigIntegers {
 public:
  struct Value {
    size_t first;
    uint32_t size;
    bool is_negative;
  };

  explicit BigIntegers(Control &control) : control_(control), account_(control) {}

  static Value zero() { return {0, 0, false}; }
  static Value one() { return {0, 1, false}; }
  static bool is_zero(Value a) { return !a.size; }

  Value read(const char *bytes, int32_t length);
  Value of(uint64_t number);
  Value add(Value a, Value b);
  Value multiply(Value a, Value b) {
    if (!a.size || !b.size) return zero();
    return !a.first ? b : !b.first ? a : long_product(a, b);
  }
  // These two ignore the signs.
  bool is_below(Value a, Value b) const { return is_less(digits_of(a), digits_of(b)); }
  Scaled rounded(Value a) const;
  void write(Value a, NumberList &list) const;

 private:
  Span<Digit> digits_of(Value a) const { return {&digits_[a.first], a.size}; }
  Value allocate(size_t size, bool is_negative);
  Value trimmed(Value newest);
  Value long_product(Value a, Value b);

  Control &control_;
  Reservation account_;
  std::vector<Digit> digits_{1};
};

}  // namespace pz
