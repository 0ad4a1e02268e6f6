// Inequalities that follow from earlier ones, in exact integers; interface/arguments.h has the
// rules.
#pragma once

#include "formula/constraint.hpp"

namespace pz {

struct Summand {
  uint32_t constraint;
  int64_t factor;
};

using Sum = std::vector<Summand>;

struct Step {
  pz_rule rule;
  Sum sum;
  int64_t divisor;
  Constraint result;
};

// Adds up inequalities.
class Totals {
 public:
  // What all terms and bounds of a sum may come to, whatever their signs.
  static constexpr int64_t kRoom = int64_t{1} << 60;

  explicit Totals(Level levels) : factors_(levels), is_listed_(levels) {}

  void add(const Constraint &inequality, int64_t factor);
  // Starts the next sum. One that has had no room, or a factor below 1, says nothing.
  Constraint take();

 private:
  std::vector<int64_t> factors_;
  std::vector<Level> listed_;
  Marks is_listed_;
  int64_t bound_ = 0, used_ = 0;
};

// Holds exactly where the inequality does not.
Constraint opposite_of(const Constraint &inequality);

}  // namespace pz
