// A bin holds at most 100, and each item in it implies that it is used. So it holds at most 100
// times "used": with that literal false, the inequality is met with room to spare, and the literal
// may count for that room (probing on coefficients; Savelsbergh, 1994).
#include "sums/lifting.hpp"

#include <optional>
#include <utility>

#include "sums/effort.hpp"

namespace pz {
namespace {

class Lifter {
 public:
  Lifter(Rows &rows, Level levels)
      : rows_(rows), forced_(2 * size_t(levels)), is_own_(levels), is_met_(forced_.size()) {}

  std::optional<Step> lifted(RowId row) {
    const Constraint &inequality = rows_[row];
    is_own_.clear();
    for (Lit lit : inequality.literals) is_own_.add(level_of(lit));
    std::vector<Lit> candidates;
    for (size_t i = 0; i < inequality.literals.size(); i++) {
      for_each_forcing(inequality.literals[i], [&](Lit other, RowId) {
        if (!forced_[other]) candidates.push_back(other);
        forced_[other] += inequality.weight(i);
      });
    }
    Lit best = 0;
    int64_t most = inequality.bound;
    for (Lit lit : candidates) {
      if (const int64_t weight = std::exchange(forced_[lit], 0); weight > most) {
        best = lit;
        most = weight;
      }
    }
    if (most == inequality.bound || inequality.total() + most > kHeaviest) return std::nullopt;

    Step step{PZ_LIFTING, {{row, 1}}, 0, {PZ_AT_LEAST, inequality.literals, most, {}}};
    for (size_t i = 0; i < inequality.literals.size(); i++) {
      step.result.weights.push_back(inequality.weight(i));
      for_each_forcing(inequality.literals[i], [&](Lit other, RowId witness) {
        if (other == best) step.sum.push_back({witness, 1});
      });
    }
    step.result.literals.push_back(best);
    step.result.weights.push_back(most - inequality.bound);
    return step;
  }

 private:
  // Once for each literal outside the inequality that can't be false together with this one.
  template <class Visit>
  void for_each_forcing(Lit lit, Visit visit) {
    is_met_.clear();
    for (const auto &occurrence : rows_.occurrences(lit)) {
      const Constraint &witness = rows_[occurrence.row];
      rows_.ticks++;
      if (!witness.lets_one_be_false()) continue;
      rows_.ticks += witness.literals.size();
      for (Lit other : witness.literals) {
        if (!is_own_.has(level_of(other)) && is_met_.add(other)) visit(other, occurrence.row);
      }
    }
  }

  Rows &rows_;
  std::vector<int64_t> forced_;  // by literal: the weight that is true if it is false
  Marks is_own_, is_met_;
};

}  // namespace

// Not of clauses. What lets at most one literal be false is left to the cliques.
std::vector<Step> find_liftings(Rows &rows, Span<RowId> listed, Level levels) {
  Lifter lifter(rows, levels);
  std::vector<Step> steps;
  const uint64_t limit = rows.ticks + effort::kCutTicks;
  for (size_t i = 0; i < listed.size() && rows.ticks < limit; i++) {
    if (rows[listed[i]].bound < 2 || rows[listed[i]].slack() < 2) continue;
    if (std::optional<Step> step = lifter.lifted(listed[i])) steps.push_back(std::move(*step));
  }
  return steps;
}

}  // namespace pz
