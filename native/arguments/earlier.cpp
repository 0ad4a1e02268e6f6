#include "arguments/earlier.hpp"

#include <algorithm>

#include "base/places.hpp"
#include "verifier/argument.hpp"

namespace pz {
namespace {

// By the literals' own numbers, as positions and levels differ from one search to the next.
std::vector<int64_t> fingerprints_of(const Survey &survey) {
  std::vector<int64_t> fingerprints;
  for (Index i = 0; i < survey.formula.size(); i++) {
    uint64_t sum = 0;
    for (Lit lit : survey.formula[i]) sum += scrambled(uint32_t(survey.numbering.external(lit)));
    fingerprints.push_back(int64_t(sum));
  }
  return fingerprints;
}

Places places_of(Span<int64_t> fingerprints) {
  Places places(fingerprints.size());
  for (Index i = 0; i < fingerprints.size(); i++) places.add(uint64_t(fingerprints[i]), i);
  return places;
}

class Heir {
 public:
  Heir(Span<int64_t> earlier, Survey &survey)
      : survey_(survey),
        account_(survey.context.control, 80 * (earlier.size() + survey.formula.size())),
        is_in_new_clause_(survey.numbering.size()),
        members_(survey.numbering.size()) {
    const std::vector<int64_t> current = fingerprints_of(survey);
    const Places before = places_of(earlier), now = places_of(current);
    for (int64_t fingerprint : earlier) moved_to_.push_back(now.find(uint64_t(fingerprint)));
    for (Index i = 0; i < current.size(); i++) {
      if (before.find(uint64_t(current[i])) != Places::kNone) continue;
      for (Lit lit : survey.formula[i]) is_in_new_clause_[level_of(lit)] = true;
    }
  }

  // At most so many of the literals are false. That holds for those that still occur, too.
  std::optional<Constraint> renew(Span<int32_t> literals, int32_t slack, Span<int32_t> support) {
    Constraint constraint{PZ_AT_LEAST, {}, 0, {}};
    members_.clear();
    for (int32_t literal : literals) {
      const Level level = survey_.numbering.find(std::abs(literal));
      if (level != kNoLevel && members_.add(level))
        constraint.literals.push_back(survey_.numbering.internal(literal));
    }
    constraint.bound = constraint.size() - slack;
    survey_.spend(literals.size() + support.size());
    const bool holds = constraint.bound > 0 && (support.empty() ? slack == 1 && clash(constraint)
                                                                : find(support, constraint));
    return holds ? std::optional(std::move(constraint)) : std::nullopt;
  }

 private:
  // Whether any two of the literals still conflict when they are false.
  bool clash(const Constraint &constraint) {
    Prober &prober = survey_.prober;
    const std::vector<Lit> lost = negations(constraint.literals);
    bool all = true;
    for (size_t i = 0; all && i + 1 < lost.size(); i++) {
      for (size_t j = i + 1; all && j < lost.size(); j++) {
        const Lit both[] = {lost[i], lost[j]};
        all = prober.refutes({both, 2});
      }
      all = all && survey_.has_time();
    }
    prober.reset();
    return all;
  }

  // Fills in where the clauses are now.
  bool find(Span<int32_t> support, Constraint &constraint) const {
    const auto is_disturbed = [&](Lit lit) {
      return is_in_new_clause_[level_of(lit)] && !members_.has(level_of(lit));
    };
    for (int32_t earlier : support) {
      const Index index =
          size_t(earlier) < moved_to_.size() ? moved_to_[size_t(earlier)] : kNoIndex;
      if (index == kNoIndex) return false;
      const Span<Lit> clause = survey_.formula[index];
      if (std::any_of(clause.begin(), clause.end(), is_disturbed)) return false;
      constraint.support.push_back(index);
    }
    return true;
  }

  Survey &survey_;
  Reservation account_;
  std::vector<Index> moved_to_;  // by earlier clause
  std::vector<bool> is_in_new_clause_;
  Marks members_;
};

}  // namespace

pz_recovered give_recovered(const Constraints &found, const Survey &survey) {
  // Of several on the same literals, the tightest.
  Constraints kept;
  Places by_literals(found.size());
  for (const Constraint &constraint : found) {
    if (constraint.relation != PZ_AT_LEAST || constraint.size() < 3) continue;
    const uint64_t hash = hash_of(constraint.literals);
    if (by_literals.add(hash, uint32_t(kept.size()))) kept.push_back(constraint);
    if (Constraint &first = kept[by_literals.find(hash)]; first.bound < constraint.bound)
      first = constraint;
  }
  Outputs &outputs = survey.context.outputs;
  return {give(kept, outputs, &survey.numbering), outputs.give(fingerprints_of(survey))};
}

void take_over(const pz_recovered &earlier, Survey &survey) {
  const pz_constraints &listed = earlier.constraints;
  if (!listed.bounds.size) return;
  Heir heir(view(earlier.fingerprints), survey);
  std::vector<Span<int32_t>> supports;
  for_each_clause(listed.supports, [&](size_t, Span<int32_t> list) { supports.push_back(list); });
  for_each_clause(listed.literals, [&](size_t i, Span<int32_t> literals) {
    if (!survey.has_time()) return;
    const uint64_t before = survey.prober.ticks;
    const int32_t slack = int32_t(int64_t(literals.size()) - listed.bounds.data[i]);
    if (auto constraint = heir.renew(literals, slack, supports.at(i))) {
      survey.earn(survey.prober.ticks - before);
      for (Index index : constraint->support) survey.is_inherited[index] = true;
      survey.add_covering(std::move(*constraint));
    }
  });
}

}  // namespace pz
