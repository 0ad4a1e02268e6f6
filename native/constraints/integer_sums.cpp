// Two choices of values that lead to the same state have the same sum. That gives the ratio of two
// weights, and node by node all of them. The last ratios show only in what the root accepts.
#include "constraints/integer_sums.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "decoding/effort.hpp"
#include "decoding/sum_circuit.hpp"

namespace pz {
namespace {

class WeightFinder {
 public:
  WeightFinder(const SumCircuit &circuit, Control &control)
      : circuit_(circuit), control_(control), factors_(circuit.leaves.size(), 1) {}

  // Of each leaf's value. None if no weights are seen to fit.
  std::vector<int64_t> run() {
    for (uint32_t leaf = 0; leaf < circuit_.leaves.size(); leaf++) {
      Sums &sums = sums_.emplace_back(Sums{{{leaf}}, {}});
      for (size_t value = 0; value < circuit_.leaves[leaf].values; value++)
        sums.of_state.push_back({int64_t(value)});
    }
    for (size_t place = sums_.size(); place < circuit_.nodes.size(); place++) {
      control_.check();
      if (!join(circuit_.nodes[place], place + 1 == circuit_.nodes.size())) return {};
    }
    return factors_;
  }

 private:
  // The leaves of one scale have known ratios. A point has the sum of each scale.
  using Point = std::array<int64_t, 2 * effort::kMostScales>;
  struct Sums {
    std::vector<std::vector<uint32_t>> scales;
    std::vector<Point> of_state;
  };

  template <class Visit>
  static void for_each_entry(const SumCircuit::Node &node, const Sums &left, const Sums &right,
                             Visit visit) {
    const uint32_t *entry = node.table.data();
    for (const Point &a : left.of_state) {
      for (const Point &b : right.of_state) {
        Point both;
        for (size_t i = 0; i < both.size(); i++) both[i] = a[i] + b[i];
        if (!visit(*entry++, both)) return;
      }
    }
  }

  static std::vector<size_t> places_in(const Point &point) {
    std::vector<size_t> places;
    for (size_t i = 0; i < point.size(); i++) {
      if (point[i]) places.push_back(i);
    }
    return places;
  }

  // Gaussian elimination on the differences that weigh nothing. Once a combination has only two
  // scales, the point becomes that, and their places are returned.
  static std::vector<size_t> reduced_to_a_pair(Point &point, std::vector<Point> &differences) {
    const auto is_small = [](int64_t entry) { return std::abs(entry) < INT32_MAX; };
    if (point == Point{}) return {};
    for (size_t next = 0; std::all_of(point.begin(), point.end(), is_small); next++) {
      const std::vector<size_t> places = places_in(point);
      if (places.size() < 3) return places.size() == 2 ? places : std::vector<size_t>();
      if (next == differences.size()) {
        differences.push_back(point);
        break;
      }
      const Point &earlier = differences[next];
      const size_t pivot = places_in(earlier)[0];
      const int64_t factor = point[pivot];
      int64_t divisor = 0;
      for (size_t i = 0; i < point.size(); i++) {
        point[i] = point[i] * earlier[pivot] - earlier[i] * factor;
        divisor = std::gcd(divisor, point[i]);
      }
      for (int64_t &entry : point) entry /= std::max<int64_t>(divisor, 1);
    }
    return {};
  }

  bool join(const SumCircuit::Node &node, bool is_root) {
    Sums &left = sums_[node.left], &right = sums_[node.right];
    for (Point &point : right.of_state)
      std::rotate(point.rbegin(), point.rbegin() + long(left.scales.size()), point.rend());
    Sums own{left.scales, {}};
    own.scales.insert(own.scales.end(), right.scales.begin(), right.scales.end());
    if (is_root) return fit_to_bound(node, left, right, own);
    for (bool has_merged = true; has_merged;) {
      own.of_state.assign(node.states, {});
      std::vector<bool> is_set(node.states);
      has_merged = false;
      bool fits = true;
      std::vector<Point> differences;
      for_each_entry(node, left, right, [&](uint32_t state, Point point) {
        if (state == SumCircuit::kRejected) return true;
        if (!is_set[state]) own.of_state[state] = point;
        is_set[state] = true;
        for (size_t i = 0; i < point.size(); i++) point[i] -= own.of_state[state][i];
        const std::vector<size_t> differing = reduced_to_a_pair(point, differences);
        if (differing.empty()) return true;
        const size_t a = differing[0], b = differing[1];
        const int64_t divisor = std::gcd(point[a], point[b]);
        fits = merge(own, {&left, &right}, a, point[b] / divisor, b, -point[a] / divisor);
        has_merged = true;
        return false;
      });
      if (!fits) return false;
    }
    sums_.push_back(std::move(own));
    return sums_.back().scales.size() <= effort::kMostScales;
  }

  // False if the weights get too large.
  bool merge(Sums &own, std::initializer_list<Sums *> children, size_t a, int64_t of_a, size_t b,
             int64_t of_b) {
    if (!scale(own.scales[a], of_a) || !scale(own.scales[b], of_b)) return false;
    own.scales[a].insert(own.scales[a].end(), own.scales[b].begin(), own.scales[b].end());
    own.scales.erase(own.scales.begin() + long(b));
    for (Sums *child : children) {
      for (Point &point : child->of_state) {
        point[a] = of_a * point[a] + of_b * point[b];
        std::copy(point.begin() + long(b) + 1, point.end(), point.begin() + long(b));
        point.back() = 0;
      }
    }
    return true;
  }

  bool scale(Span<uint32_t> leaves, int64_t factor) {
    constexpr int64_t kLargest = 1 << 20;
    return std::abs(factor) <= kLargest &&
           std::all_of(leaves.begin(), leaves.end(), [&](uint32_t leaf) {
             return std::abs(factors_[leaf] *= factor) <= kLargest;
           });
  }

  // Tries small ratios, for one under which all that is accepted is lighter than all that is not.
  bool fit_to_bound(const SumCircuit::Node &node, const Sums &left, const Sums &right, Sums &own) {
    const size_t scales = own.scales.size();
    if (scales > effort::kMostScales) return false;
    // Of the points that differ only in the last sum, the two outermost tell all.
    std::map<std::pair<int64_t, int64_t>, std::pair<Point, Point>> ends[2];
    for_each_entry(node, left, right, [&](uint32_t state, const Point &point) {
      auto &side = ends[state == SumCircuit::kRejected];
      auto &[low, high] =
          side.try_emplace({point[0], scales > 2 ? point[1] : 0}, point, point).first->second;
      low = std::min(low, point);
      high = std::max(high, point);
      return true;
    });
    if (ends[0].empty() || ends[1].empty()) return false;
    const auto separates = [&](const Point &ratios) {
      const auto weight = [&](const Point &point) {
        return std::inner_product(point.begin(), point.end(), ratios.begin(), int64_t{0});
      };
      int64_t most = INT64_MIN;
      for (const auto &[key, both] : ends[0])
        most = std::max({most, weight(both.first), weight(both.second)});
      return std::all_of(ends[1].begin(), ends[1].end(), [&](const auto &entry) {
        return std::min(weight(entry.second.first), weight(entry.second.second)) > most;
      });
    };
    const int64_t largest = scales > 2 ? effort::kLargestRatioOfThree : effort::kLargestRatio;
    for (int64_t size = 1; size <= largest; size++) {
      control_.check();
      for (int64_t a = -size; a <= size; a++) {
        for (int64_t b = -size; b <= size; b++) {
          for (int64_t c = scales > 2 ? -size : 0; c <= (scales > 2 ? size : 0); c++) {
            const Point ratios{a, b, c};
            if (std::max({std::abs(a), std::abs(b), std::abs(c)}) < size || !separates(ratios))
              continue;
            bool fits = true;
            for (size_t i = 0; i < scales; i++) fits &= scale(own.scales[i], ratios[i]);
            return fits;
          }
        }
      }
    }
    return false;
  }

  const SumCircuit &circuit_;
  Control &control_;
  std::vector<int64_t> factors_;
  std::vector<Sums> sums_;  // by node
};

// Each leaf has a value that weighs nothing, so the rest of the sum need add nothing.
int64_t lightest_rejected(const SumCircuit &circuit, std::vector<std::vector<int64_t>> least) {
  int64_t lightest = INT64_MAX;
  for (size_t place = least.size(); place < circuit.nodes.size(); place++) {
    const SumCircuit::Node &node = circuit.nodes[place];
    std::vector<int64_t> own(node.states, INT64_MAX);
    const uint32_t *entry = node.table.data();
    for (int64_t left : least[node.left]) {
      for (int64_t right : least[node.right]) {
        int64_t &best = *entry == SumCircuit::kRejected ? lightest : own[*entry];
        best = std::min(best, left + right);
        entry++;
      }
    }
    least.push_back(std::move(own));
  }
  return lightest;
}

std::optional<Constraint> inequality_of(const SumCircuit &circuit, const Integers &integers,
                                        Control &control) {
  const auto is_integer = [](const SumCircuit::Leaf &leaf) {
    return leaf.integer != Integers::kNone;
  };
  if (std::count_if(circuit.leaves.begin(), circuit.leaves.end(), is_integer) < 2)
    return std::nullopt;
  const std::vector<int64_t> factors = WeightFinder(circuit, control).run();
  if (factors.empty()) return std::nullopt;
  Constraint inequality{PZ_AT_LEAST, {}, 0, {}};
  std::vector<std::vector<int64_t>> weights;
  const auto add = [&](Lit counted, int64_t weight) {
    if (!weight) return;
    inequality.literals.push_back(negated(counted));
    inequality.weights.push_back(weight);
  };
  for (size_t i = 0; i < factors.size(); i++) {
    const SumCircuit::Leaf &leaf = circuit.leaves[i];
    const int64_t size = std::abs(factors[i]);
    const bool is_reversed = factors[i] < 0;
    std::vector<int64_t> &own = weights.emplace_back();
    for (size_t value = 0; value < leaf.values; value++)
      own.push_back(size * int64_t(is_reversed ? leaf.values - 1 - value : value));
    if (leaf.integer == Integers::kNone) {
      add(positive(leaf.level) ^ is_reversed, size);
      continue;
    }
    const Integers::Integer &integer = integers.all()[leaf.integer];
    for (size_t at = 0; at < integer.literals.size(); at++)
      integer.is_direct ? add(integer.literals[at], own[at])
                        : add(integer.literals[at] ^ is_reversed, size);
  }
  const int64_t heaviest = circuit.heaviest(weights);
  inequality.bound = inequality.total() - heaviest;
  if (heaviest < 0 || inequality.bound <= 0 || inequality.total() > kHeaviest ||
      lightest_rejected(circuit, weights) <= heaviest)
    return std::nullopt;
  inequality.tighten();
  return inequality;
}

}  // namespace

Constraints find_integer_sums(const Formula &formula, const Integers &integers, Level levels,
                              const std::vector<bool> &is_open, Control &control) {
  if (integers.all().size() < 2) return {};
  std::vector<Level> leaders(levels, kNoLevel);  // of the gates that hang together
  const auto leader_of = [&](Level level) {
    while (leaders[level] != level) level = leaders[level] = leaders[leaders[level]];
    return level;
  };
  for (Level level = 0; level < levels; level++) {
    if (!is_gate(formula, integers, level) || !is_open[integers.owned(level)[0]]) continue;
    leaders[level] = level;
    for (Index i : integers.owned(level)) {
      for (Lit lit : formula[i]) {
        if (leaders[level_of(lit)] != kNoLevel) leaders[leader_of(level_of(lit))] = level;
      }
    }
  }
  std::map<Level, std::vector<Index>> circuits;
  for (Index i = 0; i < formula.size(); i++) {
    const Level owner = formula[i].empty() ? kNoLevel : level_of(formula[i].end()[-1]);
    if (owner != kNoLevel && leaders[owner] != kNoLevel) circuits[leader_of(owner)].push_back(i);
  }
  Constraints found;
  uint64_t work = effort::kMostEntriesOfSums;
  for (const auto &[leader, clauses] : circuits) {
    const auto has_integer = [&](Index i) {
      return integers.function(level_of(formula[i][0])).integer != Integers::kNone;
    };
    if (std::none_of(clauses.begin(), clauses.end(), has_integer)) continue;
    const auto circuit = SumCircuit::of(formula, integers, clauses, work, control);
    if (auto inequality = circuit ? inequality_of(*circuit, integers, control) : std::nullopt) {
      inequality->support = clauses;
      found.push_back(std::move(*inequality));
    }
  }
  return found;
}

}  // namespace pz
