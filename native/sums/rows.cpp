#include "sums/rows.hpp"

#include <algorithm>
#include <utility>

#include "sums/effort.hpp"

namespace pz {
namespace {

constexpr Lit kNothing = UINT32_MAX;

void sort_heaviest_first(Constraint &inequality) {
  std::vector<std::pair<int64_t, Lit>> terms;
  for (size_t i = 0; i < inequality.weights.size(); i++)
    terms.emplace_back(-inequality.weights[i], inequality.literals[i]);
  std::sort(terms.begin(), terms.end());
  for (size_t i = 0; i < terms.size(); i++) {
    inequality.weights[i] = -terms[i].first;
    inequality.literals[i] = terms[i].second;
  }
}

}  // namespace

Rows::Rows(Level levels, Control &control)
    : occurrences_(2 * size_t(levels)),
      values_(2 * size_t(levels)),
      causes_(levels),
      activities_(levels),
      seen_(levels),
      account_(control),
      bytes_(200 * size_t(levels)) {}

void Rows::charge(const Step &step, bool is_added) {
  const size_t bytes = 16 * step.sum.size() + 32 * step.result.literals.size();
  account_.resize(is_added ? bytes_ += 400 + bytes : bytes_ -= bytes);
}

RowId Rows::add_premise(Constraint premise) {
  if (!premise.weights.empty()) as_given_[premises_] = {premise.literals, premise.weights};
  premises_++;
  return derive({PZ_SUM, {}, 0, std::move(premise)});
}

RowId Rows::derive(Step step) {
  if (rows_.size() >= INT32_MAX) throw std::bad_alloc();
  charge(step, true);
  sort_heaviest_first(step.result);
  ticks += 8 * step.result.literals.size();
  gauges_.push_back({0, step.result.literals.empty() ? 0 : step.result.weight(0)});
  rows_.push_back({std::move(step)});
  return RowId(rows_.size() - 1);
}

int64_t Rows::slack_of(const Constraint &inequality) const {
  int64_t slack = -inequality.bound;
  for (size_t i = 0; i < inequality.literals.size(); i++)
    slack += value(inequality.literals[i]) < 0 ? 0 : inequality.weight(i);
  return slack;
}

void Rows::attach(RowId row) {
  const Constraint &inequality = (*this)[row];
  int64_t slack = inequality.slack();
  for (size_t i = 0; i < inequality.literals.size(); i++) {
    const Lit lit = inequality.literals[i];
    occurrences_[lit].push_back({row, inequality.weight(i)});
    if (value(lit) < 0 && causes_[level_of(lit)].position < propagated_)
      slack -= inequality.weight(i);
  }
  rows_[row].is_attached = true;
  force(row, gauges_[row].slack = slack);
}

void Rows::raise_bound(RowId row, int64_t bound) {
  gauges_[row].slack -= bound - std::exchange(rows_[row].step.result.bound, bound);
  force(row, gauges_[row].slack);
}

RowId Rows::suppose_conflict(Step sum) {
  Step conflict{PZ_PROPAGATION, {}, 0, at_least_one({})};
  for (Lit lit : sum.result.literals) {
    if (value(lit) < 0 && is_fixed(level_of(lit)))
      conflict.sum.push_back({causes_[level_of(lit)].unit, 1});
  }
  conflict.sum.push_back({derive(std::move(sum)), 1});
  return derive(std::move(conflict));
}

void Rows::propagate_sum(Step step) {
  const Constraint &sum = step.result;
  const int64_t slack = slack_of(sum);
  bool sets_any = slack < 0;
  for (size_t i = 0; i < sum.literals.size() && !sets_any; i++)
    sets_any = sum.weight(i) > slack && !value(sum.literals[i]);
  if (!sets_any) return;
  passing_.push_back(derive(std::move(step)));
  force(passing_.back(), slack);
}

void Rows::force(RowId row, int64_t slack) {
  if (slack < 0 && conflict_ == kNoRow) conflict_ = row;
  // By position, as a unit clause that is derived meanwhile moves the rows.
  for (size_t i = 0; conflict_ == kNoRow && i < (*this)[row].literals.size(); i++, ticks++) {
    const Constraint &inequality = (*this)[row];
    if (inequality.weight(i) <= slack) break;
    if (!value(inequality.literals[i])) assign(inequality.literals[i], row);
  }
}

// What a unit clause follows from is worked out only if it turns out to be needed.
void Rows::assign(Lit lit, RowId reason) {
  values_[lit] = 1;
  values_[negated(lit)] = -1;
  RowId unit = reason;
  if (!depth() && (*this)[reason].size() > 1)
    unit = derive({PZ_PROPAGATION, {}, 0, at_least_one({&lit, 1})});
  causes_[level_of(lit)] = {reason, unit, uint32_t(trail_.size()), uint32_t(depth())};
  trail_.push_back(lit);
}

void Rows::decide(Lit lit) {
  starts_.emplace_back(trail_.size(), passing_.size());
  if (!value(lit)) assign(lit, kNoRow);
}

bool Rows::propagate() {
  while (conflict_ == kNoRow && propagated_ < trail_.size()) {
    const std::vector<Occurrence> &losers = occurrences_[negated(trail_[propagated_++])];
    ticks += 2 * losers.size();
    for (const auto &[row, weight] : losers) {
      const int64_t slack = gauges_[row].slack -= weight;
      if (slack < gauges_[row].heaviest) force(row, slack);
    }
  }
  return conflict_ == kNoRow;
}

void Rows::backtrack(size_t to) {
  if (to >= depth()) return;
  const auto [literals, sums] = starts_[to];
  starts_.resize(to);
  for (; trail_.size() > literals; trail_.pop_back()) {
    const Lit lit = trail_.back();
    values_[lit] = values_[negated(lit)] = 0;
    if (trail_.size() > propagated_) continue;
    for (const auto &[row, weight] : occurrences_[negated(lit)]) gauges_[row].slack += weight;
  }
  propagated_ = std::min(propagated_, literals);
  for (; passing_.size() > sums; passing_.pop_back()) {
    Row &row = rows_[passing_.back()];
    charge(row.step, false);
    row.step = {PZ_SUM, row.is_used ? std::move(row.step.sum) : Sum(), 0, {PZ_AT_LEAST, {}, 0, {}}};
    charge(row.step, true);
  }
}

// Of the false literals as few are kept as will do. The lightest go first, but those that would
// make the clause no longer go last.
void Rows::explain(const Constraint &inequality, Lit forced, std::vector<Lit> &because) {
  const size_t end = forced == kNothing ? trail_.size() : causes_[level_of(forced)].position;
  std::vector<std::pair<Lit, int64_t>> falsified;
  int64_t spare = inequality.bound - 1;
  for (size_t i = inequality.literals.size(); i-- > 0;) {
    const Lit lit = inequality.literals[i];
    if (value(lit) < 0 && causes_[level_of(lit)].position < end) {
      falsified.emplace_back(lit, inequality.weight(i));
    } else if (lit != forced) {
      spare -= inequality.weight(i);
    }
  }
  ticks += 2 * inequality.literals.size();
  because.clear();
  for (bool is_free : {false, true}) {
    for (const auto &[lit, weight] : falsified) {
      if (is_free != (seen_.has(level_of(lit)) || !causes_[level_of(lit)].depth)) continue;
      weight <= spare ? void(spare -= weight) : because.push_back(lit);
    }
  }
}

Constraint Rows::clause_against(const Constraint &inequality) {
  Constraint sorted = inequality, clause = at_least_one({});
  sort_heaviest_first(sorted);
  seen_.clear();
  explain(sorted, kNothing, clause.literals);
  return clause;
}

RowId Rows::resolve(std::vector<Lit> falsified, RowId conflict, bool stops_early) {
  uint32_t last_depth = 0;
  for (Lit lit : falsified) last_depth = std::max(last_depth, causes_[level_of(lit)].depth);
  Step step{PZ_PROPAGATION, {}, 0, at_least_one({})};
  std::vector<Lit> &clause = step.result.literals;
  std::vector<RowId> reasons(conflict != kNoRow, conflict);
  size_t open = 0;
  const auto meet = [&] {
    for (Lit lit : falsified) {
      const Cause &cause = causes_[level_of(lit)];
      if (!seen_.add(level_of(lit))) continue;
      activities_[level_of(lit)] += bump_;
      if (!cause.depth) {
        step.sum.push_back({cause.unit, 1});
      } else if (stops_early ? cause.depth < last_depth : cause.reason == kNoRow) {
        clause.push_back(lit);
      } else {
        open++;
      }
    }
  };
  meet();
  for (size_t at = trail_.size(); open; ticks++) {
    const Lit lit = trail_[--at];
    const RowId reason = causes_[level_of(lit)].reason;
    if (!seen_.has(level_of(lit)) || (!stops_early && reason == kNoRow)) continue;
    if (!--open && stops_early) {
      clause.push_back(negated(lit));
      break;
    }
    reasons.push_back(reason);
    explain((*this)[reason], lit, falsified);
    meet();
  }
  for (size_t i = reasons.size(); i-- > 0;) {
    step.sum.push_back({reasons[i], 1});
    rows_[reasons[i]].is_used = true;
  }
  return derive(std::move(step));
}

void Rows::learn() {
  std::vector<Lit> falsified;
  seen_.clear();
  explain((*this)[conflict_], kNothing, falsified);
  const RowId row = resolve(std::move(falsified), std::exchange(conflict_, kNoRow), true);
  const std::vector<Lit> &clause = (*this)[row].literals;
  if (clause.empty()) return void(last_ = row);
  uint32_t jump = 0;
  for (size_t i = 0; i + 1 < clause.size(); i++)
    jump = std::max(jump, causes_[level_of(clause[i])].depth);
  backtrack(jump);
  if (learned_.size() >= effort::kLearnedClauses) forget_old_clauses();
  learned_.push_back(row);
  attach(row);
  if ((bump_ *= effort::kActivityGrowth) < 1e100) return;
  for (double &each : activities_) each /= bump_;
  bump_ = 1;
}

void Rows::reject(Lit lit) {
  seen_.clear();
  last_ = resolve({lit}, kNoRow, false);
  charge(rows_[last_].step, false);
  rows_[last_].step.result.literals.push_back(negated(lit));
  charge(rows_[last_].step, true);
}

// The longer half of the older ones. They can still be reasons.
void Rows::forget_old_clauses() {
  const auto old_end = learned_.begin() + long(3 * learned_.size() / 4);
  std::stable_sort(learned_.begin(), old_end,
                   [&](RowId a, RowId b) { return (*this)[a].size() > (*this)[b].size(); });
  const auto gone_end = learned_.begin() + long(learned_.size() / 2);
  std::for_each(learned_.begin(), gone_end, [&](RowId row) { rows_[row].is_attached = false; });
  learned_.erase(learned_.begin(), gone_end);
  for (std::vector<Occurrence> &list : occurrences_) {
    const auto is_gone = [&](const Occurrence &each) { return !rows_[each.row].is_attached; };
    list.erase(std::remove_if(list.begin(), list.end(), is_gone), list.end());
  }
}

void Rows::harvest(RowId last, Constraints &premises, std::vector<Step> &steps) {
  std::vector<bool> is_needed(last + size_t{1});
  is_needed[last] = true;
  std::vector<Lit> because;
  for (RowId row = last; row >= premises_ && row != kNoRow; row--) {
    if (!is_needed[row]) continue;
    Step &step = rows_[row].step;
    if (step.rule == PZ_PROPAGATION && step.sum.empty() && !step.result.literals.empty()) {
      const Lit lit = step.result.literals[0];
      const RowId reason = causes_[level_of(lit)].reason;
      seen_.clear();
      explain((*this)[reason], lit, because);
      for (Lit other : because) step.sum.push_back({causes_[level_of(other)].unit, 1});
      step.sum.push_back({reason, 1});
    }
    for (const Summand &summand : step.sum) is_needed[summand.constraint] = true;
  }
  std::vector<uint32_t> places(is_needed.size());
  for (RowId row = 0; row <= last; row++) {
    if (!is_needed[row]) continue;
    places[row] = uint32_t(premises.size() + steps.size());
    if (row < premises_) {
      Constraint &premise = premises.emplace_back((*this)[row]);
      if (as_given_.count(row)) std::tie(premise.literals, premise.weights) = as_given_[row];
      continue;
    }
    Step &step = steps.emplace_back(rows_[row].step);
    for (Summand &summand : step.sum) summand.constraint = places[summand.constraint];
    if (step.rule == PZ_SUM) step.result = {PZ_AT_LEAST, {}, 0, {}};
  }
}

}  // namespace pz
