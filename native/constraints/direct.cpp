// At-most-k in direct form: a clause grows by a literal while all sub-clauses of its length are
// there.
#include <algorithm>
#include <utility>

#include "constraints/effort.hpp"
#include "constraints/survey.hpp"

namespace pz {
namespace {

class Grower {
 public:
  explicit Grower(Survey &survey)
      : survey_(survey), counts_(survey.literal_count()), is_member_(survey.literal_count()) {}

  void run() {
    const Formula &formula = survey_.formula;
    for (Index seed = 0; seed < formula.size(); seed++) {
      const Span<Lit> clause = formula[seed];
      const auto is_rare = [&](Lit lit) { return survey_.occurrences(lit).size() < clause.size(); };
      if (clause.size() < 3 || survey_.is_covered[seed] ||
          std::any_of(clause.begin(), clause.end(), is_rare))
        continue;
      if (!survey_.has_time()) return;
      grow(seed);
    }
  }

 private:
  // The clause's one literal outside the members, if it has the length; else kNoIndex.
  Lit outsider(Index index, size_t length) const {
    const Span<Lit> clause = survey_.formula[index];
    Lit found = kNoIndex;
    if (clause.size() != length) return found;
    for (Lit lit : clause) {
      if (is_member_.has(lit)) continue;
      if (found != kNoIndex) return kNoIndex;
      found = lit;
    }
    return found;
  }

  void grow(Index seed) {
    const Span<Lit> clause = survey_.formula[seed];
    std::vector<Lit> members(clause.begin(), clause.end());
    is_member_.clear();
    for (Lit lit : members) is_member_.add(lit);
    const auto count = [&](Lit lit) { return survey_.occurrences(lit).size(); };
    const Lit rarest = *std::min_element(clause.begin(), clause.end(),
                                         [&](Lit a, Lit b) { return count(a) < count(b); });

    candidates_.clear();
    survey_.spend(2 * count(rarest));
    for (Index other : survey_.occurrences(rarest)) {
      const Lit lit = outsider(other, clause.size());
      if (lit != kNoIndex && !counts_[lit]++) candidates_.push_back(lit);
    }
    const auto is_short = [&](Lit lit) {
      return std::exchange(counts_[lit], 0) + 1 < clause.size();
    };
    candidates_.erase(std::remove_if(candidates_.begin(), candidates_.end(), is_short),
                      candidates_.end());

    std::vector<Index> support{seed};
    size_t needed = clause.size();  // subsets of the members with one literal less than a clause
    for (Lit candidate : candidates_) {
      if (count(candidate) < needed || is_member_.has(negated(candidate))) continue;
      survey_.spend(2 * count(candidate));
      joining_.clear();
      for (Index other : survey_.occurrences(candidate)) {
        if (outsider(other, clause.size()) == candidate)
          joining_.emplace_back(hash_of(survey_.formula[other]), other);
      }
      std::sort(joining_.begin(), joining_.end());
      const auto same = [](const auto &a, const auto &b) { return a.first == b.first; };
      if (size_t(std::unique(joining_.begin(), joining_.end(), same) - joining_.begin()) < needed)
        continue;
      for (size_t i = 0; i < needed; i++) support.push_back(joining_[i].second);
      members.push_back(candidate);
      is_member_.add(candidate);
      needed = needed * members.size() / (members.size() + 1 - clause.size());
    }
    if (members.size() == clause.size()) return;
    survey_.earn(effort::kTicksPerPair * support.size());
    const int32_t bound = int32_t(members.size() + 1 - clause.size());
    survey_.add_covering({PZ_AT_LEAST, std::move(members), bound, std::move(support)});
  }

  Survey &survey_;
  std::vector<size_t> counts_;
  Marks is_member_;
  std::vector<Lit> candidates_;
  std::vector<std::pair<uint64_t, Index>> joining_;
};

}  // namespace

void find_direct_bounds(Survey &survey) { Grower(survey).run(); }

}  // namespace pz
