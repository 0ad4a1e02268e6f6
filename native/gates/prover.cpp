#include "gates/prover.hpp"

namespace pz {

Prover::Prover(const Circuit &circuit, const Numbering &numbering, Proof *proof)
    : circuit_(circuit),
      numbering_(numbering),
      proof_(proof),
      meter_(circuit.control),
      account_(circuit.control),
      numbers_(circuit.levels, kNone) {}

Prover::Verdict Prover::examine(Span<Lit> goal, Span<uint32_t> premises, uint64_t conflicts) {
  logs_ = false;
  return search(goal, premises, conflicts);
}

Id Prover::derive(Span<Lit> goal, Span<uint32_t> premises) {
  if (!proof_) return 0;
  logs_ = true;
  if (search(goal, premises, UINT64_MAX) != Verdict::follows) {
    throw std::logic_error("an equality of gates does not follow from their clauses");
  }
  for (size_t c = premises.size(); c < clauses_.size(); c++) {
    proof_->remove(clauses_[c].id, numbering_, with_goal(literals(uint32_t(c))));
  }
  return result_;
}

int Prover::value(Lit lit) const {
  const uint32_t number = numbers_[level_of(lit)];
  return number == kNone ? 0 : values_[positive(number) + is_negative(lit)];
}

void Prover::declare(Level level) {
  numbers_[level] = uint32_t(variables_.size());
  Variable &variable = variables_.emplace_back();
  variable.level = level;
  if (values_.size() >= 2 * variables_.size()) return;
  values_.resize(4 * variables_.size());
  watches_.resize(values_.size());
}

// The search takes the goal to be false, so all that it learns holds only with the goal's literals.
Span<Lit> Prover::with_goal(Span<Lit> clause) {
  outer_.assign(goal_.begin(), goal_.end());
  for (Lit lit : clause) outer_.push_back(positive(of(lit).level) + is_negative(lit));
  return outer_;
}

// Returns a clause that is false already, if any.
uint32_t Prover::load(Span<uint32_t> premises) {
  for (const Variable &variable : variables_) numbers_[variable.level] = kNone;
  for (size_t lit = 0; lit < 2 * variables_.size(); lit++) watches_[lit].clear(), values_[lit] = 0;
  variables_.clear();
  clauses_.clear();
  literals_.clear();
  trail_.clear();
  decisions_.clear();
  propagated_ = 0;
  for (Lit lit : goal_) assign(inner(negated(lit)), kNone);
  for (uint32_t premise : premises) {
    learned_.clear();
    for (Lit lit : circuit_.clauses[premise]) learned_.push_back(inner(lit));
    const uint32_t c = add(learned_, circuit_.ids[premise]);
    if (learned_.size() > 1) continue;
    if (learned_.empty() || values_[learned_[0]] < 0) return c;
    if (!values_[learned_[0]]) assign(learned_[0], c);
  }
  front_ = kNone;
  for (size_t variable = variables_.size(); variable-- > 0;) move_to_front(uint32_t(variable));
  next_ = front_;
  return kNone;
}

uint32_t Prover::add(Span<Lit> clause, Id id) {
  const uint32_t c = uint32_t(clauses_.size());
  meter_.spend(clause.size());
  if (c % 1024 == 1023) account_.resize(8 * literals_.size() + 64 * (c + values_.size()));
  // Field by field: a whole one would be put together in memory, and its load wait for the stores.
  Clause &added = clauses_.emplace_back();
  added.start = uint32_t(literals_.size()), added.size = uint32_t(clause.size()), added.id = id;
  for (const Lit &lit : clause) literals_.push_back(lit);
  for (size_t i = 0; i < 2 && clause.size() > 1; i++) {
    Watch &watch = watches_[clause[i]].emplace_back();
    watch.blocker = clause[1 - i], watch.clause = c;
  }
  return c;
}

void Prover::assign(Lit lit, uint32_t reason) {
  values_[lit] = 1;
  values_[negated(lit)] = -1;
  of(lit).reason = reason;
  of(lit).decisions = uint32_t(decisions_.size());
  of(lit).position = uint32_t(trail_.size());
  of(lit).was_true = !is_negative(lit);
  trail_.push_back(lit);
}

void Prover::backtrack(size_t decisions) {
  if (decisions == decisions_.size()) return;
  for (propagated_ = decisions_[decisions]; trail_.size() > propagated_; trail_.pop_back()) {
    const Lit lit = trail_.back();
    values_[lit] = values_[negated(lit)] = 0;
    if (of(lit).stamp > variables_[next_].stamp) next_ = level_of(lit);
  }
  decisions_.resize(decisions);
}

uint32_t Prover::propagate() {
  uint32_t conflict = kNone;
  while (conflict == kNone && propagated_ < trail_.size()) {
    const Lit lost = negated(trail_[propagated_++]);
    std::vector<Watch> &list = watches_[lost];
    meter_.spend(1 + list.size());
    const auto has_moved = [&](const Watch &watch) {
      if (conflict != kNone || values_[watch.blocker] > 0) return false;
      Lit *const first = &literals_[clauses_[watch.clause].start];
      Lit *const end = first + clauses_[watch.clause].size;
      if (first[0] == lost) std::swap(first[0], first[1]);
      if (values_[*first] > 0) return false;
      Lit *const open = std::find_if(first + 2, end, [&](Lit lit) { return values_[lit] >= 0; });
      if (open != end) {
        std::swap(first[1], *open);
        watches_[first[1]].push_back({*first, watch.clause});
      } else if (values_[*first] < 0) {
        conflict = watch.clause;
      } else {
        assign(*first, watch.clause);
      }
      return open != end;
    };
    auto kept = list.begin();
    for (const Watch watch : list) {
      if (!has_moved(watch)) *kept++ = watch;
    }
    list.erase(kept, list.end());
  }
  return conflict;
}

void Prover::move_to_front(uint32_t number) {
  Variable &variable = variables_[number];
  variable.stamp = ++stamp_;
  if (number == front_) return;
  if (variable.newer != kNone) variables_[variable.newer].older = variable.older;
  if (variable.older != kNone) variables_[variable.older].newer = variable.newer;
  variable.newer = kNone;
  variable.older = front_;
  if (front_ != kNone) variables_[front_].newer = number;
  front_ = number;
}

bool Prover::decide() {
  if (trail_.size() == variables_.size()) return false;
  while (values_[positive(next_)]) next_ = variables_[next_].older;
  decisions_.push_back(trail_.size());
  assign(positive(next_) + !variables_[next_].was_true, kNone);
  return true;
}

// Learns the clause of the first unique implication point, with its two latest literals first.
void Prover::analyse(uint32_t conflict) {
  learned_.assign(1, 0);
  seen_.clear();
  size_t open = 0, at = trail_.size();
  for (uint32_t reason = conflict;; reason = of(trail_[at]).reason) {
    meter_.spend(literals(reason).size());
    for (Lit lit : literals(reason)) {
      if (of(lit).is_seen || !of(lit).decisions) continue;
      of(lit).is_seen = true;
      seen_.push_back(lit);
      if (of(lit).decisions < decisions_.size()) learned_.push_back(lit);
      open += of(lit).decisions == decisions_.size();
    }
    while (!of(trail_[--at]).is_seen) continue;
    if (--open == 0) break;
  }
  learned_[0] = negated(trail_[at]);
  const auto is_implied = [&](Lit lit) {
    if (of(lit).reason == kNone) return false;
    const Span<Lit> reason = literals(of(lit).reason);
    return std::all_of(reason.begin(), reason.end(),
                       [&](Lit other) { return of(other).is_seen || !of(other).decisions; });
  };
  learned_.erase(std::remove_if(learned_.begin() + 1, learned_.end(), is_implied), learned_.end());
  std::sort(learned_.begin(), learned_.end(),
            [&](Lit a, Lit b) { return of(a).position > of(b).position; });
  std::sort(seen_.begin(), seen_.end(), [&](Lit a, Lit b) { return of(a).stamp < of(b).stamp; });
  for (Lit lit : seen_) {
    of(lit).is_seen = false;
    move_to_front(level_of(lit));
  }
  next_ = front_;
}

// The hints are the reasons that lead from the learned clause's negation to the conflict.
Id Prover::log_learned(uint32_t conflict) {
  if (!logs_) return 0;
  seen_ = learned_;
  for (Lit lit : seen_) of(lit).is_seen = true;
  const auto reach = [&](uint32_t c) {
    for (Lit lit : literals(c)) {
      if (of(lit).is_seen || of(lit).position < goal_.size()) continue;
      of(lit).is_seen = true;
      seen_.push_back(lit);
    }
  };
  reach(conflict);
  for (size_t i = learned_.size(); i < seen_.size(); i++) reach(of(seen_[i]).reason);
  for (Lit lit : seen_) of(lit).is_seen = false;
  std::sort(seen_.begin() + long(learned_.size()), seen_.end(),
            [&](Lit a, Lit b) { return of(a).position < of(b).position; });
  std::vector<Id> hints;
  for (size_t i = learned_.size(); i < seen_.size(); i++) {
    hints.push_back(clauses_[of(seen_[i]).reason].id);
  }
  hints.push_back(clauses_[conflict].id);
  return proof_->add(numbering_, with_goal(learned_), hints);
}

Prover::Verdict Prover::search(Span<Lit> goal, Span<uint32_t> premises, uint64_t conflicts) {
  goal_ = goal;
  uint32_t conflict = load(premises);
  for (uint64_t count = 1; conflict == kNone || !decisions_.empty();) {
    if (conflict != kNone) {
      if (count > conflicts) return Verdict::unknown;
      analyse(conflict);
      const uint32_t c = add(learned_, log_learned(conflict));
      backtrack(learned_.size() > 1 ? of(learned_[1]).decisions : 0);
      assign(learned_[0], c);
      if (count++ % effort::kRestartConflicts == 0) backtrack(0);
    } else if (propagated_ == trail_.size() && !decide()) {
      return Verdict::fails;
    }
    conflict = propagate();
  }
  learned_.clear();
  result_ = log_learned(conflict);
  return Verdict::follows;
}

}  // namespace pz
