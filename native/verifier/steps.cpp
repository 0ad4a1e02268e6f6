#include "verifier/steps.hpp"

#include <algorithm>
#include <unordered_map>

namespace pz {

Steps::Steps(const Argument &argument, Level levels, Control &control)
    : premises(argument.constraints.size()),
      steps(argument.steps),
      given_(argument.constraints),
      control_(control),
      totals_(levels),
      is_false_(2 * size_t(levels)),
      is_needed_(2 * size_t(levels)),
      falsified_by_(2 * size_t(levels)),
      account_(control) {
  if (steps.empty()) {
    require_sound(argument.sums.size() == 1);
    steps.push_back({PZ_ROUNDING, argument.sums[0], 1, at_least_one({})});
  }
  for (const Constraint &premise : given_) require_sound(premise.relation == PZ_AT_LEAST);
  for (size_t i = 0; i < steps.size(); i++) check(steps[i], premises + i);
  require_sound(steps.back().result.literals.empty() && steps.back().result.bound > 0);
}

void Steps::check(Step &step, size_t position) {
  control_.check();
  require_sound(step.result.relation == PZ_AT_LEAST && !step.sum.empty());
  for (const Summand &summand : step.sum)
    require_sound(summand.constraint < position && summand.factor > 0);
  if (step.rule == PZ_PROPAGATION) return void(propagate(step));
  if (step.rule == PZ_CLIQUE) return check_clique(step);
  if (step.rule == PZ_LIFTING) return void(cases_of(step));
  for (const Summand &summand : step.sum) totals_.add((*this)[summand.constraint], summand.factor);
  if (step.rule == PZ_SUM) {
    step.result = totals_.take();
    return account_.resize(bytes_ += 24 * step.result.literals.size());
  }
  totals_.add(opposite_of(step.result), step.divisor);
  require_sound(totals_.take().slack() < 0);
}

void Steps::check_clique(const Step &step) const {
  const size_t size = step.result.literals.size();
  require_sound(step.result.lets_one_be_false() && size > 1);
  const Reservation account(control_, size * size / 8);
  std::unordered_map<Lit, size_t> places;
  for (Lit lit : step.result.literals) places.emplace(lit, places.size());
  std::vector<bool> clash(size * size);
  std::vector<size_t> shared;
  for (const Summand &summand : step.sum) {
    const Constraint &witness = (*this)[summand.constraint];
    require_sound(witness.lets_one_be_false());
    shared.clear();
    for (Lit lit : witness.literals) {
      if (const auto found = places.find(lit); found != places.end())
        shared.push_back(found->second);
    }
    for (size_t a : shared) {
      for (size_t b : shared) clash[a * size + b] = true;
    }
  }
  require_sound(std::find(clash.begin(), clash.end(), false) == clash.end());
}

Cases Steps::cases_of(const Step &step) {
  totals_.add((*this)[step.sum[0].constraint], 1);
  totals_.add(opposite_of(step.result), 1);
  const Constraint otherwise = totals_.take();
  require_sound(otherwise.size() == 1 && otherwise.bound > 0);
  Cases cases{negated(otherwise.literals[0]), otherwise.weight(0), {PZ_AT_LEAST, {}, 0, {}}, {}};
  std::unordered_map<Lit, uint32_t> forced_by;
  for (size_t i = 1; i < step.sum.size(); i++) {
    const Constraint &witness = (*this)[step.sum[i].constraint];
    require_sound(witness.lets_one_be_false() &&
                  std::count(witness.literals.begin(), witness.literals.end(), cases.literal));
    for (Lit lit : witness.literals) {
      if (lit != cases.literal) forced_by.emplace(lit, step.sum[i].constraint);
    }
  }
  for (size_t i = 0; i < step.result.literals.size(); i++) {
    const auto found = forced_by.find(step.result.literals[i]);
    if (found == forced_by.end()) continue;
    cases.forced.literals.push_back(found->first);
    cases.forced.bound += cases.forced.weights.emplace_back(step.result.weight(i));
    cases.witnesses.push_back(found->second);
  }
  require_sound(cases.forced.bound >= step.result.bound);
  return cases;
}

size_t Steps::propagate(const Step &step) {
  require_sound(step.result.is_clause());
  is_false_.clear();
  for (Lit lit : step.result.literals) {
    is_false_.add(lit);
    falsified_by_[lit] = 0;
  }
  for (uint32_t hint = 0; hint < step.sum.size(); hint++) {
    const Constraint &inequality = (*this)[step.sum[hint].constraint];
    int64_t slack = -inequality.bound;
    for (size_t i = 0; i < inequality.literals.size(); i++)
      slack += is_false_.has(inequality.literals[i]) ? 0 : inequality.weight(i);
    if (slack < 0) return hint;
    for (size_t i = 0; i < inequality.literals.size(); i++) {
      const Lit lit = inequality.literals[i];
      if (inequality.weight(i) > slack && !is_false_.has(lit) && is_false_.add(negated(lit)))
        falsified_by_[negated(lit)] = hint + 1;
    }
  }
  throw Stop{PZ_GAVE_UP};
}

std::vector<Use> Steps::uses_in(const Step &step) {
  const size_t conflict = propagate(step);
  std::vector<std::vector<Lit>> forced(conflict + 1);  // what each hint is needed for
  is_needed_.clear();
  std::vector<Use> uses;
  for (size_t hint = conflict + 1; hint-- > 0;) {
    if (hint < conflict && forced[hint].empty()) continue;
    const uint32_t used = step.sum[hint].constraint;
    std::vector<Lit> falsified;
    for (Lit lit : (*this)[used].literals) {
      if (!is_false_.has(lit) || falsified_by_[lit] > hint) continue;
      falsified.push_back(lit);
      if (falsified_by_[lit] && is_needed_.add(lit))
        forced[falsified_by_[lit] - 1].push_back(negated(lit));
    }
    if (hint == conflict) uses.push_back({used, falsified});
    for (Lit lit : forced[hint]) {
      uses.push_back({used, falsified});
      uses.back().clause.push_back(lit);
    }
  }
  std::reverse(uses.begin(), uses.end());
  return uses;
}

}  // namespace pz
