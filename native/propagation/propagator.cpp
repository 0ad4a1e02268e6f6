#include "propagation/propagator.hpp"

#include <algorithm>

namespace pz {

Propagator::Propagator(const std::vector<int32_t> &names, Proof *proof)
    : names_(names), proof_(proof) {
  add_levels();
}

void Propagator::add_levels() {
  watches_.resize(2 * names_.size());
  values_.resize(2 * names_.size());
  states_.resize(names_.size());
  seen_.resize(names_.size());
}

void Propagator::reserve(size_t clauses, size_t literals, Span<uint32_t> counts) {
  arena_.reserve(2 * (kHeader * clauses + literals));  // dead clauses may fill half
  for (Lit lit = 0; lit < counts.size(); lit++) watches_[lit].reserve(counts[lit]);
}

size_t Propagator::bytes() const { return 8 * arena_.size() + 128 * names_.size(); }

Span<int32_t> Propagator::externalise(Span<Lit> clause) {
  external_.clear();
  for (Lit lit : clause) external_.push_back((is_negative(lit) ? -1 : 1) * names_[level_of(lit)]);
  return external_;
}

Id Propagator::log(Span<Lit> clause, Span<Id> reasons) {
  return proof_ ? proof_->add(externalise(clause), reasons) : 0;
}

void Propagator::unlog(Id id, Span<Lit> clause) {
  if (proof_) proof_->remove(id, externalise(clause));
}

// Derives result, which is the clause without its literals that are fixed to false.
Id Propagator::strip_fixed(Span<Lit> clause, Id id, Span<Lit> result) {
  if (!proof_ || (clause.size() == 1 && result.size() == 1)) return id;
  units_.clear();
  for (Lit lit : clause) {
    if (result.empty() || lit != result[0]) units_.push_back(unit(level_of(lit)));
  }
  units_.push_back(id);
  return log(result, units_);
}

CRef Propagator::insert(Span<Lit> clause, Id id) {
  if (refuted_) return kNoClause;
  size_t open[2], found = 0;
  for (size_t i = 0; i < clause.size() && found < 2; i++) {
    if (value(clause[i]) >= 0) open[found++] = i;
  }
  if (found == 0) {
    strip_fixed(clause, id, {});
    refuted_ = true;
    return kNoClause;
  }
  const Lit first = clause[open[0]];
  if (found == 1 && value(first) == 0) {
    assign(first, kNoClause);
    states_[level_of(first)].unit = strip_fixed(clause, id, {&first, 1});
    fixed_count_ = trail_.size();
  } else if (clause.size() == 1) {
    unlog(id, clause);
  }
  if (clause.size() == 1) return kNoClause;

  if (arena_.size() + kHeader + clause.size() >= kNoClause) throw std::bad_alloc();
  const CRef c = end();
  for (uint32_t field : {uint32_t(clause.size()), 2u, uint32_t(id), uint32_t(id >> 32)})
    arena_.push_back(field);
  for (Lit lit : clause) arena_.push_back(lit);
  for (size_t i = 0; i < found; i++)
    std::swap(arena_[c + kHeader + i], arena_[c + kHeader + open[i]]);
  watch(c);
  return c;
}

void Propagator::watch(CRef c) {
  const Span<Lit> lits = literals(c);
  watches_[lits[0]].push_back({lits[1], c});
  watches_[lits[1]].push_back({lits[0], c});
}

void Propagator::kill(CRef c) {
  arena_[c + kSearch] = 0;
  wasted_ += next(c) - c;
}

void Propagator::drop_dead_watches(Lit lit) {
  std::vector<Watch> &list = watches_[lit];
  const auto dead = [&](const Watch &watch) { return is_dead(watch.clause); };
  list.erase(std::remove_if(list.begin(), list.end(), dead), list.end());
}

void Propagator::clear() {
  for (CRef c = 0; c < end(); c = next(c)) {
    for (Lit lit : {literals(c)[0], literals(c)[1]}) watches_[lit].clear();
  }
  arena_.clear();
}

void Propagator::compact() {
  for (std::vector<Watch> &list : watches_) list.clear();
  CRef to = 0;
  for (CRef from = 0, after; from < end(); from = after) {
    after = next(from);
    if (is_dead(from)) continue;
    if (to != from) std::copy(arena_.begin() + from, arena_.begin() + after, arena_.begin() + to);
    watch(to);
    to = next(to);
  }
  arena_.resize(to);
  wasted_ = 0;
}

void Propagator::assign(Lit lit, CRef reason) {
  values_[lit] = 1;
  values_[negated(lit)] = -1;
  states_[level_of(lit)].reason = reason;
  states_[level_of(lit)].position = uint32_t(trail_.size());
  trail_.push_back(lit);
}

// The search goes on from where it last stopped (Gent 2013), or long clauses would be quadratic.
bool Propagator::move_watch(CRef c, Lit other) {
  Lit *const lits = &arena_[c + kHeader];
  const uint32_t size = arena_[c + kSize];
  uint32_t at = arena_[c + kSearch];
  for (uint32_t left = size - 2; left; left--, at = at + 1 == size ? 2 : at + 1) {
    if (value(lits[at]) < 0) continue;
    std::swap(lits[1], lits[at]);
    arena_[c + kSearch] = at;
    watches_[lits[1]].push_back({other, c});
    return true;
  }
  return false;
}

CRef Propagator::propagate(CRef skip) {
  CRef conflict = kNoClause;
  while (conflict == kNoClause && propagated_ < trail_.size()) {
    const Lit lost = negated(trail_[propagated_++]);
    std::vector<Watch> &list = watches_[lost];
    ticks += 1 + list.size();
    auto kept = list.begin();
    for (const Watch watch : list) {
      *kept++ = watch;
      if (value(watch.blocker) > 0 || conflict != kNoClause || watch.clause == skip) continue;
      if (is_dead(watch.clause)) {
        --kept;
        continue;
      }
      Lit *const lits = &arena_[watch.clause + kHeader];
      const Lit other = lits[0] ^ lits[1] ^ lost;
      lits[0] = other;
      lits[1] = lost;
      if (value(other) > 0) {
        kept[-1].blocker = other;
      } else if (move_watch(watch.clause, other)) {
        --kept;
      } else if (value(other) < 0) {
        conflict = watch.clause;
      } else {
        assign(other, watch.clause);
      }
    }
    list.erase(kept, list.end());
  }
  return conflict;
}

void Propagator::propagate_fixed() {
  if (refuted_) return;
  const CRef conflict = propagate();
  for (; fixed_count_ < trail_.size(); fixed_count_++) {
    const Lit lit = trail_[fixed_count_];
    State &state = states_[level_of(lit)];
    state.unit = strip_fixed(literals(state.reason), id(state.reason), {&lit, 1});
  }
  if (conflict == kNoClause) return;
  strip_fixed(literals(conflict), id(conflict), {});
  refuted_ = true;
}

void Propagator::backtrack() {
  for (; trail_.size() > fixed_count_; trail_.pop_back()) {
    values_[trail_.back()] = values_[negated(trail_.back())] = 0;
  }
  propagated_ = fixed_count_;
}

// Collects what made the conflict's literals false. A checker assumes the literals in assumed to be
// false itself, so they get no hint. core receives the assumptions that were used, negated.
void Propagator::explain(Span<Lit> conflict, Id conflict_id, Span<Lit> assumed,
                         std::vector<Lit> *core) {
  hints.clear();
  if (!proof_ && !core) return;
  for (Lit lit : assumed) seen_[level_of(lit)] = true;
  reached_.clear();
  const auto reach = [&](Span<Lit> clause) {
    for (Lit lit : clause) {
      if (!seen_[level_of(lit)]) reached_.push_back(lit);
      seen_[level_of(lit)] = true;
    }
  };
  reach(conflict);
  for (size_t i = 0; i < reached_.size(); i++) {
    const State &state = states_[level_of(reached_[i])];
    if (state.position < fixed_count_) continue;
    if (state.reason != kNoClause) {
      reach(literals(state.reason));
    } else if (core) {
      core->push_back(reached_[i]);
    }
  }
  for (Lit lit : assumed) seen_[level_of(lit)] = false;
  for (Lit lit : reached_) seen_[level_of(lit)] = false;
  if (!proof_) return;

  std::sort(reached_.begin(), reached_.end(), [&](Lit a, Lit b) {
    return states_[level_of(a)].position < states_[level_of(b)].position;
  });
  for (Lit lit : reached_) {
    const State &state = states_[level_of(lit)];
    if (state.position < fixed_count_) {
      hints.push_back(state.unit);
    } else if (state.reason != kNoClause) {
      hints.push_back(id(state.reason));
    }
  }
  hints.push_back(conflict_id);
}

bool Propagator::implies(Span<Lit> clause) {
  for (Lit lit : clause) {
    if (value(lit) <= 0) continue;
    hints.assign(1, unit(level_of(lit)));
    return true;
  }
  for (Lit lit : clause) {
    if (value(lit) == 0) assign(negated(lit), kNoClause);
  }
  const CRef conflict = propagate();
  if (conflict != kNoClause) explain(literals(conflict), id(conflict), clause, nullptr);
  backtrack();
  return conflict != kNoClause;
}

Propagator::Verdict Propagator::examine(Span<Lit> clause, Id clause_id, CRef skip,
                                        std::vector<Lit> &core) {
  core.clear();
  Verdict verdict = Verdict::needed;
  for (const Lit &lit : clause) {
    if (value(lit) < 0) {
      verdict = Verdict::shortened;
      continue;
    }
    CRef conflict = states_[level_of(lit)].reason;
    if (value(lit) > 0) {
      core.push_back(lit);
    } else {
      assign(negated(lit), kNoClause);
      conflict = propagate(skip);
    }
    if (conflict == kNoClause) continue;
    explain(literals(conflict), id(conflict), {&lit, core.size()}, &core);
    verdict = Verdict::implied;
    break;
  }
  if (verdict == Verdict::shortened) explain(clause, clause_id, {}, &core);
  backtrack();
  return verdict;
}

bool Propagator::fails(Lit lit, std::vector<Lit> &implied) {
  assign(lit, kNoClause);
  const CRef conflict = propagate();
  if (conflict != kNoClause) explain(literals(conflict), id(conflict), {}, nullptr);
  implied.assign(trail_.begin() + long(fixed_count_), trail_.end());
  backtrack();
  return conflict != kNoClause;
}

}  // namespace pz
