// Checks a derivation of inequalities in exact integers. It gives up on any step that does not
// hold.
#pragma once

#include "verifier/argument.hpp"

namespace pz {

// One use of an inequality in a step by propagation: the clause that it implies there.
struct Use {
  uint32_t inequality;
  std::vector<Lit> clause;
};

// The two cases of a step by lifting.
struct Cases {
  Lit literal;
  int64_t weight;                   // that it adds if it is true
  Constraint forced;                // if it is false: some of the result's terms, all true
  std::vector<uint32_t> witnesses;  // beside those
};

class Steps {
 public:
  // An argument with one plain sum counts as one step.
  Steps(const Argument &argument, Level levels, Control &control);

  // The premises, and then each step's result. The last can't hold.
  const Constraint &operator[](size_t i) const {
    return i < premises ? given_[i] : steps[i - premises].result;
  }
  size_t size() const { return premises + steps.size(); }
  // In their order; the last is the conflict.
  std::vector<Use> uses_in(const Step &by_propagation);
  Cases cases_of(const Step &by_lifting);

  const size_t premises;
  std::vector<Step> steps;

 private:
  void check(Step &step, size_t position);
  void check_clique(const Step &step) const;
  // Returns the position of the hint that is in conflict.
  size_t propagate(const Step &step);

  const Constraints &given_;
  Control &control_;
  Totals totals_;
  Marks is_false_, is_needed_;
  std::vector<uint32_t> falsified_by_;  // by literal: one more than the hint's position, or 0
  Reservation account_;
  size_t bytes_ = 0;
};

}  // namespace pz
