#include "proof/lines.hpp"

#include <algorithm>

namespace pz {

size_t Lines::slot_of(int32_t literal) const {
  for (size_t at = uint32_t(literal) * uint64_t{0x9E3779B97F4A7C15u} >> 32;; at++) {
    const int32_t held = slots_[at & (slots_.size() - 1)];
    if (!held || held == literal) return at & (slots_.size() - 1);
  }
}

[[gnu::cold]] void Lines::grow() {
  slots_.assign(4 * slots_.size(), 0);
  for (int32_t earlier : false_) slots_[slot_of(earlier)] = earlier;
}

void Lines::falsify(int32_t literal) {
  if (2 * false_.size() >= slots_.size()) grow();
  slots_[slot_of(literal)] = literal;
  false_.push_back(literal);
}

// False if the clause is true anyway.
bool Lines::start(Span<Name> clause) {
  for (; !false_.empty(); false_.pop_back()) slots_[slot_of(false_.back())] = 0;
  hints_.clear();
  is_true_ = has_conflict_ = false;
  for (Name name : clause) {
    if (name == kNo) continue;
    is_true_ = name == kYes || is_false(int32_t(-name));
    if (is_true_) return false;
    if (!is_false(int32_t(name))) falsify(int32_t(name));
  }
  goal_ = false_;
  return true;
}

Lines &Lines::prove(Span<Name> goal) {
  start(goal);
  return *this;
}

Lines &Lines::by(Id id, Span<int32_t> clause) {
  if (!id || is_true_ || has_conflict_) return *this;
  int32_t open = 0;
  for (int32_t literal : clause) {
    if (is_false(literal)) continue;
    if (open || is_false(-literal)) return *this;
    open = literal;
  }
  hints_.push_back(id);
  open ? falsify(-open) : void(has_conflict_ = true);
  return *this;
}

Lines &Lines::by(const std::vector<Line> &lines) {
  for (const Line &line : lines) by(line);
  return *this;
}

Line Lines::done(Span<Id> last) {
  if (is_true_) return {};
  if (!has_conflict_ && last.empty() && !proof_.is_refuted())
    throw std::logic_error("a step does not follow from its hints");
  if (!has_conflict_) hints_.insert(hints_.end(), last.begin(), last.end());
  return {proof_.add(goal_, hints_), {goal_.begin(), goal_.end()}, true};
}

Id Lines::write() {
  if (is_true_) return 0;
  if (!has_conflict_ && !proof_.is_refuted())
    throw std::logic_error("a step does not follow from its hints");
  return proof_.add(goal_, hints_);
}

void Lines::forget(Id id, Span<Name> clause) {
  if (!id) return;
  if (proof_.is_lrat()) return proof_.remove(id, {});
  if (const Few few(clause); few.size > 1) proof_.remove(id, few);
}

Line Lines::define(Span<Name> clause) {
  if (std::abs(clause[0]) != defining_) cases_.clear();
  defining_ = int32_t(std::abs(clause[0]));
  if (!start(clause)) return {};
  const Id id = proof_.add(goal_, clause[0] < 0 ? Span<Id>() : cases_);
  if (clause[0] < 0) cases_.push_back(-id);
  return {id, {goal_.begin(), goal_.end()}, true};
}

Disjunction Lines::disjunction(Span<Name> inputs) {
  std::vector<Name> clause;
  std::remove_copy(inputs.begin(), inputs.end(), std::back_inserter(clause), kNo);
  if (clause.size() < 2) return {clause.empty() ? kNo : clause[0], {}, {}};
  Disjunction gate{fresh(), {}, {}};
  clause.insert(clause.begin(), -gate.name);
  gate.down = define(clause);
  for (size_t i = 1; i < clause.size(); i++) gate.ups.push_back(define({gate.name, -clause[i]}));
  return gate;
}

void Lines::forget(Line &line) {
  // DRAT checkers ignore the deletion of a unit, and warn of it.
  if (line.is_ours && (line.literals.size() > 1 || proof_.is_lrat()))
    proof_.remove(line.id, line.literals);
  line = {};
}

void Lines::forget(std::vector<Line> &lines) {
  for (Line &line : lines) forget(line);
  lines.clear();
}

}  // namespace pz
