#include "constraints/locality.hpp"

#include <algorithm>

#include "constraints/effort.hpp"

namespace pz {
namespace {

class Ways {
 public:
  Ways(Survey &survey, const std::vector<bool> &is_chosen)
      : survey_(survey),
        is_chosen_(is_chosen),
        near_(survey.numbering.size()),
        met_(survey.numbering.size()) {}

  // From both ends: one step from the rarest variable, and up to two from each other one.
  bool join(Span<Lit> clause) {
    const auto count = [&](Lit lit) { return survey_.occurrences(lit).size() + survey_.occurrences(negated(lit)).size(); };
    const Lit rarest = *std::min_element(clause.begin(), clause.end(), [&](Lit a, Lit b) { return count(a) < count(b); });
    near_.clear();
    near_.add(level_of(rarest));
    any_neighbour(level_of(rarest), [&](Level other) { return near_.add(other), false; });
    const auto is_near = [&](Level other) { return near_.has(other); };
    return std::all_of(clause.begin(), clause.end(), [&](Lit lit) {
      if (is_near(level_of(lit)) || any_neighbour(level_of(lit), is_near)) return true;
      met_.clear();
      return any_neighbour(level_of(lit), [&](Level next) { return met_.add(next) && any_neighbour(next, is_near); });
    });
  }

 private:
  template <class Test>
  bool any_neighbour(Level variable, Test test) {
    for (Lit lit : {positive(variable), negated(positive(variable))}) {
      for (Index index : survey_.occurrences(lit)) {
        survey_.spend(1);
        if (!is_chosen_[index]) continue;
        survey_.spend(survey_.formula[index].size());
        for (Lit other : survey_.formula[index]) {
          if (other != lit && test(level_of(other))) return true;
        }
      }
    }
    return false;
  }

  Survey &survey_;
  const std::vector<bool> &is_chosen_;
  Marks near_, met_;
};

}  // namespace

bool keep_local_clauses(Survey &survey, std::vector<bool> &is_chosen) {
  Ways ways(survey, is_chosen);
  bool changed = true;
  for (int pass = 0; changed && pass < effort::kLocalityPasses; pass++) {
    changed = false;
    for (Index index = 0; index < is_chosen.size(); index++) {
      const Span<Lit> clause = survey.formula[index];
      if (!is_chosen[index] || clause.size() < 2 || clause.size() > effort::kLongRow) continue;
      if (!survey.has_time()) return false;
      is_chosen[index] = false;
      is_chosen[index] = ways.join(clause);
      changed |= !is_chosen[index];
    }
  }
  return true;
}

pz_status find_part(Context &context, const pz_find_part_task &task, pz_find_part_result &result) {
  Survey survey(context, task.formula);
  survey.allow(task.ticks);
  std::vector<bool> is_chosen(survey.formula.size(), true);
  if (!keep_local_clauses(survey, is_chosen)) throw Stop{PZ_OUT_OF_WORK};
  Clauses part;
  for (Index i = 0; i < is_chosen.size(); i++) {
    if (is_chosen[i]) part.add(survey.numbering, survey.formula[i], survey.formula.id(i));
  }
  result.part = context.outputs.give(std::move(part));
  return PZ_DONE;
}

}  // namespace pz
