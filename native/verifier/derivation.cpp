#include "verifier/derivation.hpp"

#include <algorithm>
#include <utility>

namespace pz {

void Totals::add(const Constraint &inequality, int64_t factor) {
  const int64_t size = 1 + inequality.total() + std::abs(inequality.bound);
  if (factor < 1 || factor > (kRoom - used_) / size) return void(used_ = kRoom + 1);
  used_ += factor * size;
  bound_ += factor * inequality.bound;
  for (size_t i = 0; i < inequality.literals.size(); i++) {
    const Lit lit = inequality.literals[i];
    const int64_t weight = factor * inequality.weight(i);
    if (is_listed_.add(level_of(lit))) listed_.push_back(level_of(lit));
    factors_[level_of(lit)] += is_negative(lit) ? -weight : weight;
    bound_ -= is_negative(lit) ? weight : 0;
  }
}

Constraint Totals::take() {
  Constraint sum{PZ_AT_LEAST, {}, bound_, {}};
  for (Level level : listed_) {
    const int64_t factor = std::exchange(factors_[level], 0);
    if (!factor) continue;
    sum.literals.push_back(positive(level) + (factor < 0));
    sum.weights.push_back(std::abs(factor));
    sum.bound -= std::min<int64_t>(factor, 0);
  }
  if (used_ > kRoom) sum = {PZ_AT_LEAST, {}, 0, {}};
  listed_.clear();
  is_listed_.clear();
  bound_ = used_ = 0;
  return sum;
}

Constraint opposite_of(const Constraint &inequality) {
  return {
      PZ_AT_LEAST, negations(inequality.literals), inequality.slack() + 1, {}, inequality.weights};
}

}  // namespace pz
