#include "diagram/inequality.hpp"

#include <algorithm>

#include "base/intervals.hpp"
#include "diagram/bdd.hpp"
#include "diagram/effort.hpp"

namespace pz {

Root inequality_bdd(Manager &manager, const Constraint &inequality) {
  constexpr size_t kBytesPerInterval = 80;
  if (inequality.bound <= 0) return manager.hold(kTrue);
  std::vector<std::pair<Lit, int64_t>> terms;
  for (Lit lit : inequality.literals) terms.emplace_back(lit, inequality.weight(terms.size()));
  std::sort(terms.begin(), terms.end());
  std::vector<int64_t> weights;
  for (const auto &term : terms) weights.push_back(term.second);

  return manager.run([&](Worker &w) {
    Reservation account(manager.control);
    size_t intervals = 0;
    const auto make = [&](size_t term, Ref if_false, Ref if_true) {
      for (int i = 0; i < effort::kTicksPerInterval; i++) w.tick();
      intervals++;
      account.resize(kBytesPerInterval * intervals);
      const Lit lit = terms[term].first;
      return is_negative(lit) ? make_bdd(w, level_of(lit), if_true, if_false)
                              : make_bdd(w, level_of(lit), if_false, if_true);
    };
    return build_by_intervals(weights, inequality.bound, kTrue, kFalse, make);
  });
}

}  // namespace pz
