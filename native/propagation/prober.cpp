#include "propagation/prober.hpp"

#include <algorithm>

namespace pz {

Prober::Prober(const Formula &formula, Level levels, Control &control,
               const std::vector<bool> &is_ignored)
    : formula_(formula),
      control_(control),
      account_(control, 16 * formula.literal_count() + 48 * size_t(levels)),
      first_watch_(2 * size_t(levels), kNoIndex),
      values_(2 * size_t(levels)),
      causes_(levels),
      seen_(levels) {
  if (formula.size() >= kNoIndex) throw std::bad_alloc();
  short_ = Lists<Rest>(values_.size(), [&](auto put) {
    control.check();
    for (Index i = 0; i < formula.size(); i++) {
      const Span<Lit> c = formula[i];
      if (!is_ignored.empty() && is_ignored[i]) continue;
      if (c.size() == 2) {
        put(c[0], {c[1], c[1], i});
        put(c[1], {c[0], c[0], i});
      }
      if (c.size() != 3) continue;
      put(c[0], {c[1], c[2], i});
      put(c[1], {c[0], c[2], i});
      put(c[2], {c[0], c[1], i});
    }
  });
  of_four_ = Lists<RestOfFour>(values_.size(), [&](auto put) {
    for (Index i = 0; i < formula.size(); i++) {
      const Span<Lit> c = formula[i];
      if (c.size() != 4 || (!is_ignored.empty() && is_ignored[i])) continue;
      for (size_t at = 0; at < 4; at++) put(c[at], {{c[at ^ 1], c[at ^ 2], c[at ^ 3]}, i});
    }
  });
  for (Index i = 0; i < formula.size() && !is_refuted_; i++) {
    const Span<Lit> c = formula[i];
    if (!is_ignored.empty() && is_ignored[i]) continue;
    if (c.size() > 4) {
      watched_.push_back({{c[0], c[1]}, {first_watch_[c[0]], first_watch_[c[1]]}, i, 2});
      first_watch_[c[0]] = first_watch_[c[1]] = uint32_t(watched_.size() - 1);
    } else if (c.empty() || (c.size() == 1 && value(c[0]) < 0)) {
      conflict_ = i;
      is_refuted_ = true;
    } else if (c.size() == 1 && !value(c[0])) {
      assign(c[0], i);
    }
  }
  is_refuted_ = is_refuted_ || !propagate<true>(0);
  fixed_ = trail_.size();
}

inline void Prober::assign(Lit lit, Index reason) {
  values_[lit] = 1;
  values_[negated(lit)] = -1;
  causes_[level_of(lit)] = {reason, uint32_t(trail_.size())};
  trail_.push_back(lit);
}

template <bool Stops>
bool Prober::visit_watches(Lit lost) {
  for (uint32_t *link = &first_watch_[lost]; *link != kNoIndex;) {
    const uint32_t at = *link;
    Watched &watched = watched_[at];
    const bool side = watched.literals[1] == lost;
    const Lit other = watched.literals[!side];
    ticks += 2;
    Lit found = lost;
    if (value(other) <= 0) {
      const Span<Lit> clause = formula_[watched.clause];
      for (size_t left = clause.size(); left && found == lost; left--, ticks++) {
        const Lit lit = clause[watched.search];
        if (lit != other && value(lit) >= 0) found = lit;
        if (++watched.search == clause.size()) watched.search = 0;
      }
    }
    if (found != lost) {
      *link = watched.next[side];
      watched.literals[side] = found;
      watched.next[side] = first_watch_[found];
      first_watch_[found] = at;
      continue;
    }
    link = &watched.next[side];
    if (value(other) == 0) assign(other, watched.clause);
    if (Stops && value(other) < 0) {
      conflict_ = watched.clause;
      return false;
    }
  }
  return true;
}

template <bool Stops>
bool Prober::propagate(size_t from) {
  control_.check();
  for (; from < trail_.size(); from++) {
    const Lit lost = negated(trail_[from]);
    const Span<Rest> rests = short_[lost];
    ticks += 4 + rests.size();
    for (const Rest &rest : rests) {
      const int sum = value(rest.first) + value(rest.second);
      if (sum == -1) assign(value(rest.first) ? rest.second : rest.first, rest.clause);
      if (sum == 0 && rest.first == rest.second) assign(rest.first, rest.clause);
      if (Stops && sum == -2) {
        conflict_ = rest.clause;
        return false;
      }
    }
    ticks += of_four_[lost].size();
    for (const auto &[others, clause] : of_four_[lost]) {
      const int sum = value(others[0]) + value(others[1]) + value(others[2]);
      if (sum == -2) assign(others[value(others[0]) ? value(others[1]) ? 2 : 1 : 0], clause);
      if (Stops && sum == -3) {
        conflict_ = clause;
        return false;
      }
    }
    if (!visit_watches<Stops>(lost)) return false;
  }
  return true;
}

bool Prober::assume(Lit lit) {
  if (is_refuted_ || value(lit)) return !is_refuted_ && value(lit) > 0;
  assign(lit, kNoIndex);
  return propagate<true>(trail_.size() - 1);
}

void Prober::assume_anyway(Lit lit) {
  if (value(lit)) return;
  assign(lit, kNoIndex);
  propagate<false>(trail_.size() - 1);
}

void Prober::backtrack(size_t trail_size) {
  for (; trail_.size() > trail_size; trail_.pop_back()) {
    values_[trail_.back()] = values_[negated(trail_.back())] = 0;
  }
  if (trail_size == fixed_) {
    assumed_.clear();
    has_failed_ = false;
  }
}

bool Prober::refutes(Span<Lit> literals) {
  if (is_refuted_) return true;
  size_t same = 0;
  while (same < std::min(assumed_.size(), literals.size()) &&
         assumed_[same].first == literals[same])
    same++;
  if (same < assumed_.size()) {
    backtrack(assumed_[same].second);
    assumed_.resize(std::min(same, assumed_.size()));
    has_failed_ = false;
  }
  ticks += literals.size();
  for (size_t i = assumed_.size(); i < literals.size() && !has_failed_; i++) {
    assumed_.emplace_back(literals[i], trail_.size());
    has_failed_ = !assume(literals[i]);
  }
  return has_failed_;
}

void Prober::reach(Lit lit) {
  if (seen_.add(level_of(lit))) reached_.push_back(level_of(lit));
}

void Prober::follow_reasons() {
  assumptions_.clear();
  reasons_.clear();
  for (size_t i = 0; i < reached_.size(); i++) {
    const Index reason = causes_[reached_[i]].clause;
    if (reason == kNoIndex) continue;
    for (Lit lit : formula_[reason]) reach(lit);
  }
  ticks += 8 * reached_.size();
  std::sort(reached_.begin(), reached_.end(),
            [&](Level a, Level b) { return causes_[a].position < causes_[b].position; });
  for (Level level : reached_) {
    const Cause cause = causes_[level];
    cause.clause == kNoIndex ? assumptions_.push_back(trail_[cause.position])
                             : reasons_.push_back(cause.clause);
  }
}

const std::vector<Index> &Prober::explain(Span<Lit> literals) {
  seen_.clear();
  reached_.clear();
  // A checker assumes them all at once, so its conflict comes where the first of them turned false.
  Cause conflict{conflict_, UINT32_MAX};
  for (Lit lit : literals) {
    const Cause cause = causes_[level_of(lit)];
    if (value(lit) < 0 && cause.position < conflict.position) conflict = cause;
    seen_.add(level_of(lit));
  }
  if (conflict.clause != kNoIndex) {
    for (Lit lit : formula_[conflict.clause]) reach(lit);
  }
  follow_reasons();
  if (conflict.clause != kNoIndex) reasons_.push_back(conflict.clause);
  return reasons_;
}

const std::vector<Index> &Prober::trace(Span<Lit> literals) {
  seen_.clear();
  reached_.clear();
  for (Lit lit : literals) reach(lit);
  follow_reasons();
  return reasons_;
}

}  // namespace pz
