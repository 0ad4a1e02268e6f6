#include "symmetry/order.hpp"

#include <algorithm>
#include <bitset>
#include <set>
#include <utility>

#include "symmetry/effort.hpp"
#include "symmetry/orbits.hpp"

namespace pz {
namespace {

// Two classes are neighbours if a short inequality has both.
class ClassGraph {
 public:
  // Of the first so many classes. Of two that are alike, the lower one wins.
  ClassGraph(const Meaning &meaning, Span<uint32_t> class_of, size_t classes, Control &control)
      : account_(control, classes * sizeof(Set)), neighbours_(classes), listed_(classes) {
    size_t edges = 0;
    std::vector<uint32_t> its;
    for (Index i = 0; i < meaning.size(); i++) {
      const Meaning::Inequality inequality = meaning[i];
      if (inequality.literals.size() > effort::kLongestClique) continue;
      its.clear();
      for (Lit lit : inequality.literals) {
        if (class_of[level_of(lit)] < classes) its.push_back(class_of[level_of(lit)]);
      }
      for (uint32_t a : its) {
        for (uint32_t b : its) {
          if (a == b || neighbours_[a][b]) continue;
          neighbours_[a][b] = true;
          listed_[a].push_back(b);
          if (++edges % 65536 == 0) account_.resize(classes * sizeof(Set) + 8 * edges);
        }
      }
    }
  }

  // After the clique, always the class with most neighbours before it.
  std::vector<uint32_t> outward(Control &control) const {
    std::vector<uint32_t> order;
    for (uint32_t seed = 0; seed < std::min(neighbours_.size(), effort::kCliqueSeeds); seed++) {
      control.check();
      if (std::vector<uint32_t> clique = clique_from(seed, order.size());
          clique.size() > order.size())
        order = std::move(clique);
    }
    std::sort(order.begin(), order.end());
    // With the highest count of each block at hand, no step looks at every class.
    constexpr size_t kBlock = 64;
    std::vector<int> earlier(neighbours_.size()), highest(neighbours_.size() / kBlock + 1);
    earlier.resize(kBlock * highest.size(), INT32_MIN);
    const auto best_in = [&](size_t block) {
      const int *const first = &earlier[kBlock * block];
      return uint32_t(std::max_element(first, first + kBlock) - earlier.data());
    };
    for (size_t i = 0; i < neighbours_.size(); i++) {
      if (i == order.size())
        order.push_back(
            best_in(size_t(std::max_element(highest.begin(), highest.end()) - highest.begin())));
      earlier[order[i]] = INT32_MIN;
      highest[order[i] / kBlock] = earlier[best_in(order[i] / kBlock)];
      for (uint32_t other : listed_[order[i]])
        highest[other / kBlock] = std::max(highest[other / kBlock], ++earlier[other]);
    }
    return order;
  }

 private:
  using Set = std::bitset<effort::kMostClasses>;

  std::vector<uint32_t> clique_from(uint32_t seed, size_t to_beat) const {
    std::vector<uint32_t> clique{seed};
    for (Set open = neighbours_[seed]; open.any() && clique.size() + open.count() > to_beat;) {
      size_t most = 0, compared = 0;
      clique.emplace_back();
      for (uint32_t i = 0; i < neighbours_.size() && compared < effort::kLongestClique; i++) {
        if (!open[i]) continue;
        compared++;
        if (const size_t kept = 1 + (open & neighbours_[i]).count(); kept > most) {
          most = kept;
          clique.back() = i;
        }
      }
      open &= neighbours_[clique.back()];
    }
    return clique;
  }

  Reservation account_;
  std::vector<Set> neighbours_;
  std::vector<std::vector<uint32_t>> listed_;  // the same
};

class ClassOrder {
 public:
  ClassOrder(std::vector<const Permutation *> swaps, Lit literals)
      : swaps_(std::move(swaps)), is_placed_(literals / 2), waiting_(swaps_.size()) {
    moving_ = Lists<uint32_t>(literals / 2, [&](auto put) {
      for (uint32_t i = 0; i < swaps_.size(); i++) {
        for (const auto &move : swaps_[i]->moves()) put(level_of(move.first), i);
      }
    });
  }

  void add_class_of(Lit first) {
    for (place(first); !due_.empty();) {
      const uint32_t swap = due_.extract(due_.begin()).value();
      for (Lit lit : std::exchange(waiting_[swap], {})) place((*swaps_[swap])(lit));
    }
  }

  std::vector<Lit> order;

 private:
  void place(Lit lit) {
    if (is_placed_[level_of(lit)]) return;
    is_placed_[level_of(lit)] = true;
    order.push_back(lit);
    for (uint32_t swap : moving_[level_of(lit)]) {
      waiting_[swap].push_back(lit);
      due_.insert(swap);
    }
  }

  const std::vector<const Permutation *> swaps_;
  Lists<uint32_t> moving_;  // by variable
  std::vector<bool> is_placed_;
  std::vector<std::vector<Lit>> waiting_;  // by swap: those whose images may lack a place
  std::set<uint32_t> due_;
};

// Whether one of its orbit is true at least, or at most. Then ordering gives unit clauses.
bool is_choice(Lit lit, Orbits &orbits, const Meaning &meaning) {
  const size_t size = orbits.size(lit);
  const auto within = [&](Index i, Lit member) {
    const Span<Lit> its = meaning[i].literals;
    return std::all_of(its.begin(), its.end(),
                       [&](Lit other) { return orbits.leader(other) == orbits.leader(member); })
               ? its.size()
               : 0;
  };
  size_t excluded = 0;
  for (Index i : meaning.occurrences(lit)) excluded += within(i, lit) == size ? size : 0;
  for (Index i : meaning.occurrences(negated(lit))) {
    if (size_t(meaning[i].bound) + 1 == within(i, negated(lit)))
      excluded += size_t(meaning[i].bound);
  }
  return size > 1 && excluded + 1 >= size;
}

}  // namespace

std::vector<const Permutation *> swaps_among(const Generators &generators, Lit literals) {
  Orbits orbits(literals);
  for (const Permutation &permutation : generators.permutations) orbits.add(permutation);
  std::vector<const Permutation *> swaps;
  Marks met(literals);
  for (const Permutation &permutation : generators.permutations) {
    size_t reach = 0;
    met.clear();
    for (const auto &move : permutation.moves()) {
      for (Lit lit : {move.first, negated(move.first)})
        reach += met.add(orbits.leader(lit)) ? orbits.size(lit) : 0;
    }
    if (2 * double(permutation.moves().size()) <= effort::kMostMovedBySwap * double(reach) &&
        permutation.is_own_inverse())
      swaps.push_back(&permutation);
  }
  std::stable_sort(swaps.begin(), swaps.end(), [](const Permutation *a, const Permutation *b) {
    return a->moves().size() < b->moves().size();
  });
  return swaps;
}

std::vector<Lit> order_variables(const Meaning &meaning, const Generators &generators,
                                 Control &control) {
  const Lit literals = meaning.literal_count();
  std::vector<const Permutation *> swaps = swaps_among(generators, literals);
  Orbits orbits(literals), of_all(literals);
  for (const Permutation *swap : swaps) orbits.add(*swap);
  for (const Permutation &permutation : generators.permutations) of_all.add(permutation);

  std::vector<Lit> candidates = generators.chain, firsts;
  for (Lit lit = 0; lit < literals; lit += 2) candidates.push_back(lit);  // if it was cut short
  Marks met(literals);
  for (Lit lit : candidates) {
    if (of_all.size(lit) > 1 && met.add(orbits.class_of(lit))) firsts.push_back(lit);
  }
  std::stable_sort(firsts.begin(), firsts.end(),
                   [&](Lit a, Lit b) { return meaning.uses(a) > meaning.uses(b); });
  ClassOrder within(std::move(swaps), literals);
  const auto add_outward = [&](Span<Lit> some) {
    const size_t classes = std::min(some.size(), effort::kMostClasses);
    std::vector<uint32_t> class_of(literals / 2, UINT32_MAX);
    for (uint32_t i = 0; i < classes; i++) {
      for (Lit lit = some[i]; class_of[level_of(lit)] != i || lit != some[i];) {
        class_of[level_of(lit)] = i;
        lit = orbits.next(lit);
      }
    }
    for (uint32_t i : ClassGraph(meaning, class_of, classes, control).outward(control))
      within.add_class_of(some[i]);
    for (Lit first : some) within.add_class_of(first);
  };
  std::vector<Lit> choices, others;
  for (Lit first : firsts) (is_choice(first, orbits, meaning) ? choices : others).push_back(first);
  add_outward(choices);
  add_outward(others);
  return std::move(within.order);
}

}  // namespace pz
