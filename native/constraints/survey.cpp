#include "constraints/survey.hpp"

#include <algorithm>

#include "constraints/effort.hpp"

namespace pz {

Survey::Survey(Context &its_context, const Numbering &its_numbering, const Formula &its_formula,
               std::vector<bool> ignored)
    : context(its_context),
      numbering(its_numbering),
      formula(its_formula),
      is_ignored(ignored.empty() ? std::vector<bool>(formula.size()) : std::move(ignored)),
      prober(formula, numbering.size(), context.control, is_ignored),
      is_covered(is_ignored),
      is_inherited(formula.size()),
      account_(context.control),
      bytes_(16 * formula.literal_count() + 200 * size_t(numbering.size())),  // scratch included
      members_(literal_count()) {
  account_.resize(bytes_);
  occurrences_ = Lists<Index>(literal_count(), [&](auto put) {
    context.control.check();
    for (Index i = 0; i < formula.size(); i++) {
      for (Lit lit : is_ignored[i] ? Span<Lit>() : formula[i]) put(lit, i);
    }
  });
  find_alo_clauses();
}

void Survey::find_alo_clauses() {
  homes_.assign(literal_count(), kNoIndex);
  std::vector<std::pair<size_t, size_t>> merits(literal_count());
  for (Index i = 0; i < formula.size(); i++) {
    if (is_ignored[i]) continue;
    std::pair<size_t, size_t> merit{formula[i].size(), SIZE_MAX};
    for (Lit lit : formula[i]) merit.second -= occurrences(lit).size();
    for (Lit lit : formula[i]) {
      if (merit > merits[lit]) {
        merits[lit] = merit;
        homes_[lit] = i;
      }
    }
  }
  for (Index i = 0; i < formula.size(); i++) {
    const Span<Lit> clause = formula[i];
    if (clause.size() < 3) continue;
    const auto away =
        std::count_if(clause.begin(), clause.end(), [&](Lit lit) { return home(lit) != i; });
    if (4 * size_t(away) <= clause.size()) alo_clauses_.push_back(i);
  }
  std::stable_sort(alo_clauses_.begin(), alo_clauses_.end(),
                   [&](Index a, Index b) { return formula[a].size() > formula[b].size(); });
}

std::vector<bool> Survey::distractions() const {
  std::vector<bool> flags;
  std::vector<size_t> counts;
  for (Index alo : alo_clauses_) {
    if (formula[alo].size() < effort::kLongAlo) break;
    context.control.check();
    counts.clear();
    for (Lit lit : formula[alo]) counts.push_back(occurrences(lit).size());
    std::nth_element(counts.begin(), counts.begin() + long(counts.size() / 2), counts.end());
    for (Lit lit : formula[alo]) {
      // One that occurs far more often than the others is the ALO clause's condition.
      if (occurrences(lit).size() > effort::kConditionFactor * (counts[counts.size() / 2] + 1))
        continue;
      for (Index other : occurrences(lit)) {
        if (other == alo || formula[other].size() > effort::kLongAlo ||
            formula[other].size() == formula[alo].size())
          continue;
        flags.resize(formula.size());
        flags[other] = true;
      }
    }
  }
  return flags;
}

void Survey::add(Constraint constraint) {
  members_.clear();
  for (Lit lit : constraint.literals) {
    if (!members_.add(positive(level_of(lit)))) return;
  }
  account_.resize(bytes_ += 256 + 32 * constraint.literals.size() + 8 * constraint.support.size());
  found.push_back(std::move(constraint));
}

void Survey::add_covering(Constraint constraint) {
  for (Index index : constraint.support) is_covered[index] = true;
  members_.clear();
  for (Lit lit : constraint.literals) members_.add(lit);
  for (Lit lit : constraint.support.empty() ? constraint.literals : Span<Lit>()) {
    spend(occurrences(lit).size());
    for (Index index : occurrences(lit)) {
      const Span<Lit> clause = formula[index];
      if (clause.size() == 2 && members_.has(clause[0]) && members_.has(clause[1]))
        is_covered[index] = true;
    }
  }
  add(std::move(constraint));
}

}  // namespace pz
