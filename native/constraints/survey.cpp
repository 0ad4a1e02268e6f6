#include "constraints/survey.hpp"

#include <algorithm>

namespace pz {

Survey::Survey(Context &its_context, const pz_formula &given)
    : context(its_context),
      numbering(view(given.literals)),
      formula(given, numbering, nullptr, context.control),
      prober(formula, numbering.size(), context.control),
      is_covered(formula.size()),
      account_(context.control),
      bytes_(16 * given.literals.size + 200 * size_t(numbering.size())) {  // scratch included
  account_.resize(bytes_);
  occurrences_ = Lists<Index>(literal_count(), [&](auto put) {
    context.control.check();
    for (Index i = 0; i < formula.size(); i++) {
      for (Lit lit : formula[i]) put(lit, i);
    }
  });
  find_rows();
}

void Survey::find_rows() {
  homes_.assign(literal_count(), kNoIndex);
  std::vector<std::pair<size_t, size_t>> merits(literal_count());
  for (Index i = 0; i < formula.size(); i++) {
    std::pair<size_t, size_t> merit{formula[i].size(), SIZE_MAX};
    for (Lit lit : formula[i]) merit.second -= occurrences(lit).size();
    for (Lit lit : formula[i]) {
      if (merit > merits[lit]) merits[lit] = merit, homes_[lit] = i;
    }
  }
  for (Index i = 0; i < formula.size(); i++) {
    const Span<Lit> clause = formula[i];
    if (clause.size() < 3) continue;
    const auto away =
        std::count_if(clause.begin(), clause.end(), [&](Lit lit) { return home(lit) != i; });
    if (4 * size_t(away) <= clause.size()) rows_.push_back(i);
  }
  std::stable_sort(rows_.begin(), rows_.end(),
                   [&](Index a, Index b) { return formula[a].size() > formula[b].size(); });
}

void Survey::add(Constraint constraint) {
  account_.resize(bytes_ += 256 + 32 * constraint.literals.size() + 8 * constraint.support.size());
  found.push_back(std::move(constraint));
}

}  // namespace pz
