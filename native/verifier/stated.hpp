// The constraints that the input states. They hold without a look at their encodings. The
// last one may have no encoding, as a bound on the cost has none.
#pragma once

#include <algorithm>
#include <unordered_map>

#include "formula/constraint.hpp"
#include "propagation/prober.hpp"

namespace pz {

class StatedConstraints {
 public:
  StatedConstraints(const pz_constraints &listed, const Numbering &numbering)
      : listed_(listed), numbering_(numbering) {
    size_t literal = 0, clause = 0;
    for (size_t i = 0; i < listed.bounds.size; i++) {
      const bool has_support = listed.supports.sizes.data[i];
      places_[has_support ? Index(listed.supports.literals.data[clause]) : kNoIndex] = {i, literal};
      literal += size_t(listed.literals.sizes.data[i]);
      clause += size_t(listed.supports.sizes.data[i]);
    }
  }

  // Whether it is one of them term by term, with the same bound or a weaker one.
  bool operator()(const Constraint &inequality) const {
    const auto found = places_.find(inequality.support.empty() ? kNoIndex : inequality.support[0]);
    if (found == places_.end() || inequality.relation != PZ_AT_LEAST) return false;
    const auto [place, first] = found->second;
    if (inequality.bound > listed_.bounds.data[place] ||
        inequality.size() != listed_.literals.sizes.data[place])
      return false;
    std::vector<std::pair<int32_t, int64_t>> given, stated;
    for (size_t i = 0; i < inequality.literals.size(); i++) {
      given.emplace_back(numbering_.external(inequality.literals[i]), inequality.weight(i));
      stated.emplace_back(listed_.literals.literals.data[first + i],
                          listed_.weights.size ? listed_.weights.data[first + i] : 1);
    }
    std::sort(given.begin(), given.end());
    std::sort(stated.begin(), stated.end());
    return given == stated;
  }

 private:
  const pz_constraints &listed_;
  const Numbering &numbering_;
  // By the first clause of its encoding: a constraint's place in the list, and its first literal's.
  std::unordered_map<Index, std::pair<size_t, size_t>> places_;
};

}  // namespace pz
