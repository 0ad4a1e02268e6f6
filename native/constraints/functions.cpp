#include "constraints/functions.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <unordered_map>

#include "constraints/effort.hpp"
#include "decoding/effort.hpp"
#include "decoding/hull.hpp"

namespace pz {
namespace {

// Of the assignments that satisfy a node, and of those that don't. All are logarithms.
class Shares {
 public:
  explicit Shares(const Manager &manager) : manager_(manager) {}

  double operator()(Ref ref) { return both(ref).first; }
  // Unlike shares, these tell apart nodes that nearly all assignments satisfy.
  double odds(Ref ref) { return both(ref).first - both(ref).second; }

 private:
  using Both = std::pair<double, double>;

  static double mean(double a, double b) {
    return std::max(a, b) + std::log1p(std::exp(-std::abs(a - b))) - M_LN2;
  }

  Both both(Ref ref) {
    if (const auto known = known_.find(ref); known != known_.end()) return known->second;
    manager_.control.check();
    const Both low = both(manager_[ref].pos), high = both(manager_[ref].neg);
    return known_[ref] = {mean(low.first, high.first), mean(low.second, high.second)};
  }

  const Manager &manager_;
  std::unordered_map<Ref, Both> known_{{kTrue, {0, -INFINITY}}, {kFalse, {-INFINITY, 0}}};
};

Ref cofactor(const Manager &manager, Ref ref, Level level, bool is_true) {
  return manager[ref].level != level ? ref : is_true ? manager[ref].neg : manager[ref].pos;
}

}  // namespace

std::optional<Chain> as_bound(const Manager &manager, Ref root, Span<Lit> order,
                              Span<Lit> selectors) {
  Shares shares(manager);
  const auto odds = [&](Ref ref) { return shares.odds(ref); };
  Chain chain{Automaton(order.size() - selectors.size()), {}};
  std::vector<Automaton::Node> &nodes = chain.automaton.nodes;
  std::vector<Ref> states{root};
  for (Level level = 0; level < order.size(); level++) {
    manager.control.check();
    const auto child = [&](Ref ref, bool is_true) {
      return cofactor(manager, ref, level, is_true);
    };
    if (std::count(selectors.begin(), selectors.end(), order[level])) {
      for (Ref &ref : states) ref = child(ref, is_negative(order[level]));
      continue;
    }
    int64_t votes = 0;
    for (Ref ref : states) {
      const double low = odds(child(ref, false)), high = odds(child(ref, true));
      votes += (low > high) - (low < high);
    }
    const Lit lit = chain.inputs.emplace_back(positive(level_of(order[level])) + (votes < 0));
    std::map<Ref, uint32_t> next;
    for (Ref ref : states) {
      next[child(ref, false)];
      next[child(ref, true)];
    }
    next.erase(kFalse);
    std::vector<Ref> below;
    for (const auto &entry : next) below.push_back(entry.first);
    if (below.empty()) return std::nullopt;
    std::stable_sort(below.begin(), below.end(), [&](Ref a, Ref b) { return odds(a) > odds(b); });
    for (uint32_t state = 0; state < below.size(); state++) next[below[state]] = state;
    const uint32_t before = chain.inputs.size() == 1 ? 0 : uint32_t(nodes.size() - 1);
    Automaton::Node node{uint32_t(chain.inputs.size()), before, uint32_t(below.size() + 1), {}};
    for (bool counts : {false, true}) {
      for (Ref ref : states) {
        const Ref to = child(ref, counts != is_negative(lit));
        node.table.push_back(to == kFalse ? node.states - 1 : next[to]);
      }
    }
    // Under a bound, a fuller state stays fuller. States that are nearly equal may be in any order.
    const auto is_fuller = [&](Ref a, Ref b) { return odds(a) < odds(b) - 1e-9; };
    const bool is_high = !is_negative(lit);
    for (size_t i = 0; i < states.size(); i++) {
      if (is_fuller(child(states[i], !is_high), child(states[i], is_high))) return std::nullopt;
      for (bool value : {false, true}) {
        if (i && is_fuller(child(states[i - 1], value), child(states[i], value)) &&
            is_fuller(states[i], states[i - 1]))
          return std::nullopt;
      }
    }
    nodes.push_back(std::move(node));
    states = std::move(below);
  }
  if (std::count(states.begin(), states.end(), kFalse)) return std::nullopt;
  return chain;
}

// Random models suggest the equation, and its own BDD confirms it.
Constraints as_equation(Bdds &bdds, const Root &root, Span<Lit> order, Span<Lit> selectors) {
  std::vector<Level> inputs;
  Linear all_off;
  for (Level level = 0; level < order.size(); level++) {
    if (!std::count(selectors.begin(), selectors.end(), order[level])) {
      inputs.push_back(level);
    } else {
      all_off.terms.push_back({level, is_negative(order[level]) ? 1 : -1});
      all_off.bound += is_negative(order[level]);
    }
  }
  Root both = bdds.build(all_off);
  const Root function = bdds.conjoin(both, root);
  Shares share(bdds.manager);
  Hull hull(inputs.size() + 1);
  Dice dice;
  for (size_t misses = 0; hull.equations() > 1;) {
    bdds.context.control.check();
    std::vector<int64_t> model{1};
    Ref ref = function;
    for (Level level = 0; level < order.size(); level++) {
      const Ref low = cofactor(bdds.manager, ref, level, false),
                high = cofactor(bdds.manager, ref, level, true);
      const double odds = std::exp(share(low) - share(high));
      const bool value = high != kFalse && (double(dice.below(1024)) + 1) * (1 + odds) < 1025;
      ref = value ? high : low;
      if (std::binary_search(inputs.begin(), inputs.end(), level)) model.push_back(value);
    }
    if (!hull.add(std::move(model)) && ++misses > effort::kIdleSamples) return {};
  }
  const std::vector<int64_t> factors = hull.factors(effort::kLargestInEquation);
  if (factors.empty()) return {};
  Constraints halves;
  for (int64_t sign : {1, -1}) {
    Linear linear{{}, -sign * factors[0]};
    for (size_t i = 0; i < inputs.size(); i++)
      linear.terms.push_back({inputs[i], sign * factors[i + 1]});
    Constraint &half = halves.emplace_back(linear.as_inequality());
    if (half.bound <= 0) return {};
    half.is_exact = true;
    for (Lit &lit : half.literals)
      lit = positive(level_of(order[level_of(lit)])) + is_negative(lit);
    both = bdds.conjoin(both, bdds.build(linear));
  }
  return Ref(both) == Ref(function) ? halves : Constraints();
}

}  // namespace pz
