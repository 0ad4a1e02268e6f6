#include "constraints/locality.hpp"

#include <algorithm>

#include "constraints/effort.hpp"

namespace pz {
namespace {

class Ways {
 public:
  Ways(Survey &survey, const std::vector<uint8_t> &ways)
      : survey_(survey),
        ways_(ways),
        near_(survey.numbering.size()),
        met_(survey.numbering.size()) {}

  // From both ends: one step from the rarest variable, and up to two from each other one.
  uint8_t join(Span<Lit> clause) {
    const auto count = [&](Lit lit) {
      return survey_.occurrences(lit).size() + survey_.occurrences(negated(lit)).size();
    };
    const Lit rarest = *std::min_element(clause.begin(), clause.end(),
                                         [&](Lit a, Lit b) { return count(a) < count(b); });
    near_.clear();
    near_.add(level_of(rarest));
    any_neighbour(level_of(rarest), [&](Level other) { return near_.add(other), false; });
    const auto is_near = [&](Level other) { return near_.has(other); };
    uint8_t longest = 1;
    for (Lit lit : clause) {
      if (is_near(level_of(lit))) continue;
      longest = std::max<uint8_t>(longest, 2);
      if (any_neighbour(level_of(lit), is_near)) continue;
      longest = 3;
      met_.clear();
      if (!any_neighbour(level_of(lit), [&](Level next) {
            return met_.add(next) && any_neighbour(next, is_near);
          }))
        return 0;
    }
    return longest;
  }

  // Whether two of the variables have a neighbour in common, or are neighbours.
  bool has_close_pair(Span<Lit> clause) {
    near_.clear();
    for (Lit lit : clause) {
      const auto is_near = [&](Level other) { return near_.has(other); };
      if (is_near(level_of(lit)) || any_neighbour(level_of(lit), is_near)) return true;
      any_neighbour(level_of(lit), [&](Level other) { return near_.add(other), false; });
    }
    return false;
  }

 private:
  template <class Test>
  bool any_neighbour(Level variable, Test test) {
    for (Lit lit : {positive(variable), negated(positive(variable))}) {
      for (Index index : survey_.occurrences(lit)) {
        survey_.spend(1);
        if (!ways_[index]) continue;
        survey_.spend(survey_.formula[index].size());
        for (Lit other : survey_.formula[index]) {
          if (other != lit && test(level_of(other))) return true;
        }
      }
    }
    return false;
  }

  Survey &survey_;
  const std::vector<uint8_t> &ways_;
  Marks near_, met_;
};

// Long clauses would bring the variables of many encodings close, so they are no ways here.
bool drop_scattered(Survey &survey, std::vector<uint8_t> &is_kept, bool needs_all_near) {
  std::vector<uint8_t> ways(is_kept.size());
  for (Index i = 0; i < ways.size(); i++) ways[i] = survey.formula[i].size() < effort::kLongAlo;
  Ways search(survey, ways);
  bool changed = true;
  for (int pass = 0; changed && pass < effort::kLocalityPasses; pass++) {
    changed = false;
    for (Index i = 0; i < ways.size(); i++) {
      if (!ways[i] || survey.formula[i].size() < 3) continue;
      if (!survey.has_time()) return false;
      ways[i] = 0;
      is_kept[i] = ways[i] = search.has_close_pair(survey.formula[i]) &&
                             (!needs_all_near || search.join(survey.formula[i]));
      changed |= !ways[i];
    }
  }
  return true;
}

}  // namespace

bool find_ways_round(Survey &survey, std::vector<uint8_t> &ways) {
  Ways search(survey, ways);
  bool changed = true;
  for (int pass = 0; changed && pass < effort::kLocalityPasses; pass++) {
    changed = false;
    for (Index index = 0; index < ways.size(); index++) {
      const Span<Lit> clause = survey.formula[index];
      if (!ways[index] || clause.size() < 2 || clause.size() > effort::kLongAlo) continue;
      if (!survey.has_time()) return false;
      ways[index] = 0;
      ways[index] = search.join(clause);
      changed |= !ways[index];
    }
  }
  return true;
}

pz_status find_part(Context &context, const pz_find_part_task &task, pz_find_part_result &result) {
  const Numbering numbering(view(task.formula.literals));
  const Formula formula(task.formula, numbering, nullptr, context.control);
  Survey survey(context, numbering, formula);
  survey.allow(task.ticks);
  std::vector<uint8_t> ways(survey.formula.size(), 1);
  const bool is_done = task.closeness == PZ_ON_CYCLES
                           ? find_ways_round(survey, ways)
                           : drop_scattered(survey, ways, task.closeness == PZ_ALL_NEAR);
  if (!is_done) throw Stop{PZ_OUT_OF_WORK};
  Clauses part;
  for (Index i = 0; i < ways.size(); i++) {
    if (ways[i]) part.add(survey.numbering, survey.formula[i], survey.formula.id(i));
  }
  result.part = context.outputs.give(std::move(part));
  return PZ_DONE;
}

}  // namespace pz
