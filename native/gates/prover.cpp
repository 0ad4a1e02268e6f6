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

// Makes a clause of the last literals.
uint32_t Prover::attach(size_t size, Id id) {
  const uint32_t c = uint32_t(clauses_.size());
  const size_t start = literals_.size() - size;
  meter_.spend(size);
  if (c % 1024 == 1023) account_.resize(8 * start + 64 * (c + values_.size()));
  // Field by field: a whole one would be put together in memory, and its load wait for the stores.
  Clause &added = clauses_.emplace_back();
  added.start = uint32_t(start);
  added.size = uint32_t(size);
  added.id = id;
  for (size_t i = 0; i < 2 && size > 1; i++) {
    Watch &watch = watches_[literals_[start + i]].emplace_back();
    watch.blocker = literals_[start + 1 - i];
    watch.clause = c;
  }
  return c;
}

// Returns a clause that is false already, if any.
uint32_t Prover::load(Span<uint32_t> premises) {
  for (const Variable &variable : variables_) numbers_[variable.level] = kNone;
  for (size_t lit = 0; lit < 2 * variables_.size(); lit++) {
    watches_[lit].clear();
    values_[lit] = 0;
  }
  variables_.clear();
  clauses_.clear();
  literals_.clear();
  trail_.clear();
  decisions_.clear();
  propagated_ = 0;
  for (Lit lit : goal_) assign(inner(negated(lit)), kNone);
  for (uint32_t premise : premises) {
    const Span<Lit> clause = circuit_.clauses[premise];
    for (Lit lit : clause) {
      const Lit renamed = inner(lit);
      literals_.push_back(renamed);
    }
    const uint32_t c = attach(clause.size(), logs_ ? circuit_.ids[premise] : 0);
    if (clause.size() > 1) continue;
    if (clause.empty() || values_[literals_.back()] < 0) return c;
    if (!values_[literals_.back()]) assign(literals_.back(), c);
  }
  front_ = kNone;
  stamp_ = 0;
  for (size_t variable = variables_.size(); variable-- > 0;) move_to_front(uint32_t(variable));
  next_ = front_;
  return kNone;
}

uint32_t Prover::add(Span<Lit> clause, Id id) {
  literals_.insert(literals_.end(), clause.begin(), clause.end());
  return attach(clause.size(), id);
}

void Prover::assign(Lit lit, uint32_t reason) {
  values_[lit] = 1;
  values_[negated(lit)] = -1;
  Variable &variable = of(lit);
  variable.reason = reason;
  variable.decisions = uint32_t(decisions_.size());
  variable.position = uint32_t(trail_.size());
  variable.was_true = !is_negative(lit);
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
  // These stay where they are, which the compiler cannot see past a store of a byte.
  const int8_t *const values = values_.data();
  const Clause *const clauses = clauses_.data();
  Lit *const literals = literals_.data();
  uint32_t conflict = kNone;
  while (conflict == kNone && propagated_ < trail_.size()) {
    const Lit lost = negated(trail_[propagated_++]);
    std::vector<Watch> &list = watches_[lost];
    meter_.spend(1 + list.size());
    const auto has_moved = [&](const Watch &watch) {
      if (conflict != kNone || values[watch.blocker] > 0) return false;
      Lit *const first = literals + clauses[watch.clause].start;
      Lit *const end = first + clauses[watch.clause].size;
      first[0] ^= first[1] ^ lost;  // the other watched literal, whichever came first
      first[1] = lost;
      if (values[*first] > 0) return false;
      Lit *open = first + 2;
      while (open != end && values[*open] < 0) open++;
      if (open != end) {
        std::swap(first[1], *open);
        const Watch moved{*first, watch.clause};
        watches_[first[1]].push_back(moved);
      } else if (values[*first] < 0) {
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

// The literals differ, so in a short list each one's place is the number of lower ones. Counting
// those has no branch to mispredict.
template <class Key>
void Prover::sort_by(std::vector<Lit> &list, size_t from, Key key) {
  Lit *const first = list.data() + from;
  keyed_.resize(list.size() - from);
  for (size_t i = 0; i < keyed_.size(); i++)
    keyed_[i] = uint64_t{key(of(first[i]))} << 32 | first[i];
  if (keyed_.size() > kLongestCounted) {
    std::sort(keyed_.begin(), keyed_.end());
    for (size_t i = 0; i < keyed_.size(); i++) first[i] = Lit(keyed_[i]);
    return;
  }
  for (uint64_t item : keyed_) {
    size_t place = 0;
    for (uint64_t other : keyed_) place += other < item;
    first[place] = Lit(item);
  }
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
    for (Lit other : literals(of(lit).reason)) {
      if (!of(other).is_seen && of(other).decisions) return false;
    }
    return true;
  };
  learned_.erase(std::remove_if(learned_.begin() + 1, learned_.end(), is_implied), learned_.end());
  sort_by(learned_, 0, [](const Variable &variable) { return ~variable.position; });
  sort_by(seen_, 0, [](const Variable &variable) { return uint32_t(variable.stamp); });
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
  sort_by(seen_, learned_.size(), [](const Variable &variable) { return variable.position; });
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
