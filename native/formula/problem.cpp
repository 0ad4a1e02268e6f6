#include "formula/problem.hpp"

#include <algorithm>

namespace pz {
namespace {

// With what a search adds.
constexpr size_t kBytesPerTerm = 64, kBytesPerLevel = 120, kBytesPerRow = 72;

Numbering numbering_of(const pz_problem &given) {
  std::vector<int32_t> all;
  for (pz_ints list : {given.formula.literals, given.constraints.literals.literals, given.costly})
    all.insert(all.end(), view(list).begin(), view(list).end());
  return Numbering(all);
}

}  // namespace

Problem::Problem(const pz_problem &given, Control &control)
    : numbering(numbering_of(given)),
      account_(control,
               kBytesPerLevel * levels() +
                   kBytesPerRow * (given.formula.sizes.size + given.constraints.bounds.size) +
                   kBytesPerTerm *
                       (given.formula.literals.size + given.constraints.literals.literals.size)),
      costs_(2 * size_t(levels())) {
  require_sound(given.costs.size == given.costly.size);
  int64_t total = 0;
  for (size_t i = 0; i < given.costly.size; i++) {
    const int64_t cost = given.costs.data[i];
    require_sound(cost > 0 && cost <= kHeaviest - total);
    total += cost;
    costs_[numbering.internal(given.costly.data[i])] = cost;
  }

  const Formula formula(given.formula, numbering, nullptr, control);
  bounds_.assign(formula.size(), 1);
  std::vector<std::vector<Term>> inequalities;
  for (Constraint &each : read_constraints(given.constraints, &numbering, 0)) {
    require_sound(each.relation == PZ_AT_LEAST);
    each.tighten();
    if (!each.bound) continue;
    std::vector<Term> &terms = inequalities.emplace_back();
    for (Lit lit : each.literals) terms.push_back({lit, each.weight(terms.size())});
    std::stable_sort(terms.begin(), terms.end(),
                     [](const Term &a, const Term &b) { return a.weight > b.weight; });
    bounds_.push_back(each.bound);
  }
  terms_ = Lists<Term>(rows(), [&](auto put) {
    for (Index row = 0; row < formula.size(); row++) {
      for (Lit lit : formula[row]) put(row, Term{lit, 1});
    }
    for (size_t i = 0; i < inequalities.size(); i++) {
      for (const Term &term : inequalities[i]) put(formula.size() + i, term);
    }
  });
  uses_ = Lists<Use>(costs_.size(), [&](auto put) {
    for (Index row = 0; row < rows(); row++) {
      for (const auto &[lit, weight] : terms(row)) put(lit, Use{row, weight});
    }
  });
}

}  // namespace pz
