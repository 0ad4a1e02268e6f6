// Each node knows the range of bounds that it stands for (Abio et al., JAIR 2012). So the work
// follows the size of the BDD, and not that of the weights.
#include "engines/inequality.hpp"

#include <algorithm>
#include <map>

#include "diagram/bdd.hpp"

namespace pz {
namespace {

class InequalityNodes {
 public:
  struct Ranged {
    Ref ref;
    int64_t lowest, highest;
  };

  InequalityNodes(Worker &w, const Constraint &inequality, Control &control)
      : w_(w), account_(control), known_(inequality.literals.size()), rest_(known_.size() + 1) {
    for (Lit lit : inequality.literals) terms_.emplace_back(lit, inequality.weight(terms_.size()));
    std::sort(terms_.begin(), terms_.end());
    for (size_t i = terms_.size(); i-- > 0;) rest_[i] = rest_[i + 1] + terms_[i].second;
  }

  // The terms from this one on reach the bound.
  Ranged at(size_t term, int64_t bound) {
    if (bound <= 0) return {kTrue, -kEndless, 0};
    if (bound > rest_[term]) return {kFalse, rest_[term] + 1, kEndless};
    const auto above = known_[term].lower_bound(bound);
    if (above != known_[term].end() && above->second.lowest <= bound) return above->second;
    for (int i = 0; i < kTicksPerNode; i++) w_.tick();
    const auto [lit, weight] = terms_[term];
    const Ranged without = at(term + 1, bound), with = at(term + 1, bound - weight);
    const Ranged made{is_negative(lit) ? make_bdd(w_, level_of(lit), with.ref, without.ref)
                                       : make_bdd(w_, level_of(lit), without.ref, with.ref),
                      std::max(without.lowest, with.lowest + weight),
                      std::min(without.highest, with.highest + weight)};
    account_.resize(kBytesPerNode * ++nodes_);
    return known_[term][made.highest] = made;
  }

 private:
  static constexpr int64_t kEndless = 4 * kHeaviest;
  static constexpr int kTicksPerNode = 4, kBytesPerNode = 80;

  Worker &w_;
  Reservation account_;
  size_t nodes_ = 0;
  std::vector<std::pair<Lit, int64_t>> terms_;
  std::vector<std::map<int64_t, Ranged>> known_;  // by term, and by the highest bound
  std::vector<int64_t> rest_;                     // the weight of the terms from each on
};

}  // namespace

Root inequality_bdd(Manager &manager, const Constraint &inequality) {
  return manager.run([&](Worker &w) {
    return InequalityNodes(w, inequality, manager.control).at(0, inequality.bound).ref;
  });
}

}  // namespace pz
