// Sums of constraints in exact integers, and the order in which a proof adds them up.
#pragma once

#include "decoding/bdds.hpp"
#include "verifier/argument.hpp"

namespace pz {

// Over the formula's own levels, times the factor.
Linear linear_of(const Constraint &constraint, int64_t factor, int64_t modulus);
Linear total_of(const Argument &argument, const Sum &sum);

// The summands are parts 0, 1, ...; each addition makes the next part from two before it.
struct Summation {
  std::vector<std::pair<uint32_t, uint32_t>> additions;
  std::vector<Level> order;  // of the variables, for the BDDs
};

// Always the two parts whose sum is shortest. Variables that go early come on top, so that an
// addition leaves the lower part of a BDD as it is.
Summation plan_summation(const std::vector<Linear> &summands, int64_t modulus, Control &control);

// Makes the parts in turn. An inequality's variable that no later summand has is given its best
// value, unless it is kept.
class Adder {
 public:
  Adder(std::vector<Linear> summands, int64_t modulus, Span<Level> kept = {});

  Linear sum_of(Span<uint32_t> members) const;
  const Linear &add(Span<uint32_t> members);
  const Linear &add(uint32_t a, uint32_t b) { return add(std::vector{a, b}); }
  void forget(uint32_t part) { parts[part] = {}, shares_[part] = {}; }

  std::vector<Linear> parts;

 private:
  std::vector<Term> shares_of(Span<uint32_t> members) const;
  Linear sum_with(Span<uint32_t> members, const std::vector<Term> &shares) const;

  const int64_t modulus_;
  // By part, for each variable that later summands have: in how many of its own it is.
  std::vector<std::vector<Term>> shares_;
  std::unordered_map<Level, int64_t> holders_;
};

}  // namespace pz
