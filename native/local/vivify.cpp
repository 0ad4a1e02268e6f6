#include "local/vivify.hpp"

#include <algorithm>

namespace pz {

void vivify(Database &database, Control &control, uint64_t ticks, bool prune) {
  const uint64_t limit = database.ticks + ticks;
  std::vector<CRef> candidates;
  for (CRef c = 0; c < database.end(); c = database.next(c)) {
    if (!database.is_dead(c) && (prune || database.literals(c).size() > 2)) candidates.push_back(c);
  }
  std::stable_sort(candidates.begin(), candidates.end(), [&](CRef a, CRef b) {
    return database.literals(a).size() > database.literals(b).size();
  });

  std::vector<Lit> clause, core;
  for (CRef c : candidates) {
    if (database.ticks > limit || database.refuted()) return;
    if (database.is_dead(c)) continue;
    control.check();
    clause.assign(database.literals(c).begin(), database.literals(c).end());
    std::sort(clause.begin(), clause.end(), [&](Lit a, Lit b) {
      return std::make_pair(database.count(a), a) > std::make_pair(database.count(b), b);
    });
    const Propagator::Verdict verdict = database.examine(clause, database.id(c), c, core);
    if (verdict == Propagator::Verdict::implied && prune && core.size() > 1) {
      database.remove(c);
    } else if (verdict != Propagator::Verdict::needed && core.size() < clause.size()) {
      database.replace(c, core, database.hints);
      database.settle();
    }
  }
}

}  // namespace pz
