// Subsumption and self-subsuming resolution across the database (Een and Biere 2005). The second
// is the paper's Quine-McCluskey style step: (a or x) and (a or b or not x) leave (a or b).
#include <algorithm>

#include "local/database.hpp"
#include "local/effort.hpp"

namespace pz {
namespace {

constexpr Lit kNoClash = UINT32_MAX;

}  // namespace

void Database::mark(Span<Lit> clause, bool on) {
  for (Lit lit : clause) marks[lit] = on;
}

// A clause that fits into this one watches one of its literals, with another as the blocker.
Database::Match Database::find_subsuming(Span<Lit> clause, CRef &by, Lit &clash) {
  Match match = Match::none;
  mark(clause, true);
  for (size_t i = 0; i < clause.size() && match != Match::subsumes; i++) {
    if (watches(clause[i]).size() > 2 * count(clause[i]) + effort::kSlack)
      drop_dead_watches(clause[i]);
    if (watches(clause[i]).size() > effort::kLongList) continue;
    for (const Watch &watch : watches(clause[i])) {
      if (!(marks[watch.blocker] | marks[negated(watch.blocker)]) || is_dead(watch.clause))
        continue;
      Lit flipped = kNoClash;
      const Span<Lit> other = literals(watch.clause);
      const bool fits = std::all_of(other.begin(), other.end(), [&](Lit lit) {
        if (marks[lit]) return true;
        if (flipped != kNoClash || !marks[negated(lit)]) return false;
        flipped = negated(lit);
        return true;
      });
      if (!fits) continue;
      by = watch.clause;
      clash = flipped;
      match = flipped == kNoClash ? Match::subsumes : Match::strengthens;
      if (match == Match::subsumes) break;
    }
  }
  mark(clause, false);
  return match;
}

void Database::derive(std::vector<Lit> &clause, Span<Id> reasons) {
  CRef by = kNoClause;
  Lit clash = kNoClash;
  Match match = subsumes_ ? find_subsuming(clause, by, clash) : Match::none;
  if (match == Match::subsumes) return;
  Id current = log(clause, reasons);
  while (match == Match::strengthens) {
    std::iter_swap(std::find(clause.begin(), clause.end(), clash), clause.end() - 1);
    const Id both[] = {id(by), current};
    const Id shorter = log({clause.data(), clause.size() - 1}, {both, 2});
    unlog(current, clause);
    clause.pop_back();
    current = shorter;
    match = find_subsuming(clause, by, clash);
  }
  match == Match::subsumes ? unlog(current, clause) : add(clause, current);
}

void Database::subsume_with(CRef c) {
  const Span<Lit> clause = literals(c);
  const auto both_signs = [&](Lit lit) { return count(lit) + count(negated(lit)); };
  const Lit rarest = *std::min_element(clause.begin(), clause.end(),
                                       [&](Lit a, Lit b) { return both_signs(a) < both_signs(b); });
  if (both_signs(rarest) > effort::kLongList) return;

  const uint32_t bits = signature(clause);
  matches_.clear();
  mark(clause, true);
  for (Lit side : {rarest, negated(rarest)}) {
    const bool stale = occurrences_[side].size() > 2 * count(side) + effort::kSlack;
    for (const Occurrence &other : stale ? occurrences(side) : occurrences_[side]) {
      if (bits & ~other.signature || other.clause == c || is_dead(other.clause)) continue;
      const Span<Lit> longer = literals(other.clause);
      if (longer.size() > effort::kLongList) continue;
      size_t same = 0, clashes = 0;
      Lit clash = kNoClash;
      for (Lit lit : longer) {
        same += marks[lit];
        if (marks[negated(lit)]) {
          clashes++;
          clash = lit;
        }
      }
      if (clashes <= 1 && same + clashes == clause.size())
        matches_.emplace_back(other.clause, clash);
    }
  }
  mark(clause, false);

  for (const auto &[other, clash] : matches_) {
    if (clash == kNoClash) {
      remove(other);
      continue;
    }
    scratch_.clear();
    std::remove_copy(literals(other).begin(), literals(other).end(), std::back_inserter(scratch_),
                     clash);
    const Id both[] = {id(c), id(other)};
    replace(other, scratch_, {both, 2});
  }
}

}  // namespace pz
