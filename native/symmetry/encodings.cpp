#include "symmetry/encodings.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace pz {

bool Encoding::is_exact() const {
  return std::all_of(constraints.begin(), constraints.end(),
                     [](const Constraint &each) { return each.is_exact; });
}

bool Encoding::is_equation() const {
  const Constraint &first = constraints[0], &last = constraints.back();
  return constraints.size() == 2 && first.literals == negations(last.literals) &&
         first.weights == last.weights && first.bound == last.slack();
}

std::vector<Encoding> separate_encodings(Constraints constraints, const Formula &formula,
                                         const std::vector<bool> &is_frozen) {
  std::map<std::vector<Index>, Encoding> by_support;
  std::vector<size_t> uses(is_frozen.size()), own_uses(is_frozen.size());
  for (Constraint &each : constraints) {
    require_sound(each.relation == PZ_AT_LEAST);
    if (!each.support.empty()) by_support[each.support].constraints.push_back(std::move(each));
  }
  for (Index i = 0; i < formula.size(); i++) {
    for (Lit lit : formula[i]) uses[level_of(lit)]++;
  }
  std::vector<bool> is_shown = is_frozen, is_taken(formula.size());
  for (const auto &entry : by_support) {
    for (const Constraint &each : entry.second.constraints) {
      for (Lit lit : each.literals) is_shown[level_of(lit)] = true;
    }
  }

  std::vector<Encoding> separate;
  Marks inputs(is_frozen.size());
  for (auto &[support, encoding] : by_support) {
    inputs.clear();
    for (const Constraint &each : encoding.constraints) {
      for (Lit lit : each.literals) inputs.add(level_of(lit));
    }
    bool is_separate = true;
    std::vector<Level> others;
    for (Index i : support) {
      is_separate &= !is_taken[i], is_taken[i] = true;
      for (Lit lit : formula[i]) {
        if (!inputs.has(level_of(lit)) && !own_uses[level_of(lit)]++)
          others.push_back(level_of(lit));
      }
    }
    for (Level other : others)
      is_separate &= std::exchange(own_uses[other], 0) == uses[other] && !is_shown[other];
    if (is_separate) separate.push_back(std::move(encoding));
  }
  return separate;
}

}  // namespace pz
