// A difference says that one integer plus a constant is at most another. Under a condition it is a
// family of ternary clauses, each with that condition and a literal of both integers. Two boxes
// can't overlap if one of several such conditions must hold. All this only suggests.
#include "constraints/boxes.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "constraints/effort.hpp"
#include "decoding/chains.hpp"
#include "verifier/packing.hpp"

namespace pz {
namespace {

using ChainId = uint32_t;
constexpr ChainId kNoChain = UINT32_MAX;

class BoxFinder {
 public:
  BoxFinder(const Formula &formula, std::vector<LiteralChain> chains, Level levels, Prober &prober,
            Control &control)
      : formula_(formula),
        chains_(std::move(chains)),
        prober_(prober),
        control_(control),
        places_(levels) {}

  std::vector<Packing> run() {
    index_chains();
    orient_chains();
    find_differences();
    find_choices();
    form_boxes();
    std::vector<Packing> packings;
    std::set<std::pair<ChainId, ChainId>> is_covered;
    for (const auto &[pair, choice] : apart_) {
      if (is_covered.count(pair)) continue;
      control_.check();
      const std::vector<ChainId> group = group_with(pair.first, pair.second);
      for (ChainId a : group) {
        for (ChainId b : group) is_covered.emplace(a, b);
      }
      if (auto packing = packing_of(group)) packings.push_back(std::move(*packing));
    }
    return packings;
  }

 private:
  struct Place {
    ChainId chain = kNoChain;
    int64_t index = 0;
  };
  struct Difference {
    ChainId first, second;
    int64_t distance;
  };
  using Choice = std::vector<Lit>;  // conditions, of which one holds

  void index_chains() {
    for (ChainId chain = 0; chain < chains_.size(); chain++) {
      int64_t index = 0;
      for (Lit lit : chains_[chain].literals) places_[level_of(lit)] = {chain, index++};
    }
  }

  ChainId chain_of(Lit lit) const { return places_[level_of(lit)].chain; }
  bool says_at_most(Lit lit) const {
    return chains_[chain_of(lit)].literals[size_t(places_[level_of(lit)].index)] == lit;
  }

  // Calls visit with the condition and the two other literals of each likely clause.
  template <class Visit>
  void for_each_conditional(Visit visit) const {
    for (Index i = 0; i < formula_.size(); i++) {
      control_.check();
      for (size_t at = 0; at < 3 && formula_[i].size() == 3; at++) {
        const Lit guard = formula_[i][at], a = formula_[i][(at + 1) % 3],
                  b = formula_[i][(at + 2) % 3];
        if (chain_of(guard) == kNoChain && chain_of(a) != kNoChain && chain_of(b) != kNoChain &&
            chain_of(a) != chain_of(b))
          visit(negated(guard), a, b);
      }
    }
  }

  // A chain can be read from either end. Those that a difference joins must count the same way.
  void orient_chains() {
    std::vector<std::map<ChainId, bool>> are_opposed(chains_.size());
    for_each_conditional([&](Lit, Lit a, Lit b) {
      are_opposed[chain_of(a)][chain_of(b)] = are_opposed[chain_of(b)][chain_of(a)] =
          says_at_most(a) == says_at_most(b);
    });
    axes_.assign(chains_.size(), kNoChain);
    for (ChainId first = 0; first < chains_.size(); first++) {
      for (std::vector<std::pair<ChainId, bool>> open{{first, false}}; !open.empty();) {
        const auto [chain, is_reversed] = open.back();
        open.pop_back();
        if (axes_[chain] != kNoChain) continue;
        axes_[chain] = first;
        std::vector<Lit> &literals = chains_[chain].literals;
        if (is_reversed) std::reverse(literals.begin(), literals.end());
        for (Lit &lit : literals) lit ^= is_reversed;
        for (const auto &[other, opposed] : are_opposed[chain])
          open.emplace_back(other, is_reversed != opposed);
      }
    }
    index_chains();
  }

  void find_differences() {
    for_each_conditional([&](Lit condition, Lit a, Lit b) {
      if (says_at_most(a) == says_at_most(b)) return;
      if (!says_at_most(a)) std::swap(a, b);
      const Difference seen{chain_of(a), chain_of(b),
                            places_[level_of(b)].index - places_[level_of(a)].index};
      Difference &known = differences_.try_emplace(condition, seen).first->second;
      if (known.first == seen.first && known.second == seen.second)
        known.distance = std::min(known.distance, seen.distance);
    });
  }

  bool is_impossible(Lit lit) {
    const auto [known, is_new] = impossible_.try_emplace(lit);
    if (is_new) known->second = !prober_.assume(lit);
    prober_.reset();
    return known->second;
  }

  void find_choices() {
    for (const auto &entry : differences_) {
      if (!is_negative(entry.first) && differences_.count(negated(entry.first)))
        choices_.push_back({entry.first, negated(entry.first)});
    }
    for (Index i = 0; i < formula_.size() && !differences_.empty(); i++) {
      const Span<Lit> clause = formula_[i];
      const auto is_condition = [&](Lit lit) { return differences_.count(lit); };
      const auto is_in_chain = [&](Lit lit) { return chain_of(lit) != kNoChain; };
      if (clause.size() <= effort::kMostConditions &&
          std::none_of(clause.begin(), clause.end(), is_in_chain) &&
          std::any_of(clause.begin(), clause.end(), is_condition) &&
          std::all_of(clause.begin(), clause.end(),
                      [&](Lit lit) { return is_condition(lit) || is_impossible(lit); }))
        choices_.emplace_back(clause.begin(), clause.end());
    }
  }

  std::set<ChainId> chains_in(const Choice &choice) const {
    std::set<ChainId> all;
    for (Lit lit : choice) {
      if (const auto found = differences_.find(lit); found != differences_.end())
        all.insert({found->second.first, found->second.second});
    }
    return all;
  }

  // A box's coordinates meet in many choices, and those of two boxes in just one.
  void form_boxes() {
    std::map<std::pair<ChainId, ChainId>, int> meetings;
    for (const Choice &choice : choices_) {
      control_.check();
      const std::set<ChainId> all = chains_in(choice);
      for (ChainId a : all) {
        for (ChainId b : all) meetings[{a, b}] += axes_[a] < axes_[b];
      }
    }
    std::vector<ChainId> box_of(chains_.size());
    std::iota(box_of.begin(), box_of.end(), 0);
    for (const auto &[pair, count] : meetings) {
      if (count > 1 && axes_[pair.first] < axes_[box_of[pair.second]])
        box_of[pair.second] = pair.first;
    }
    for (ChainId chain = 0; chain < chains_.size(); chain++)
      sides_[box_of[chain]][axes_[chain]] = chain;
    for (const Choice &choice : choices_) {
      std::set<ChainId> boxes;
      for (ChainId chain : chains_in(choice)) boxes.insert(box_of[chain]);
      if (boxes.size() == 2) apart_.try_emplace({*boxes.begin(), *boxes.rbegin()}, &choice);
    }
  }

  std::vector<ChainId> group_with(ChainId a, ChainId b) const {
    std::vector<ChainId> group{a, b};
    for (auto at = apart_.lower_bound({a, 0}); at != apart_.end() && at->first.first == a; ++at) {
      const ChainId other = at->first.second;
      const auto is_apart = [&](ChainId member) {
        return apart_.count(std::minmax(member, other));
      };
      if (std::all_of(group.begin(), group.end(), is_apart)) group.push_back(other);
    }
    return group;
  }

  std::optional<Packing> packing_of(const std::vector<ChainId> &group) const {
    if (group.size() < 3) return std::nullopt;
    Packing packing;
    std::map<ChainId, std::pair<size_t, size_t>> box_and_axis;
    for (ChainId box : group) {
      std::vector<Packing::Side> &sides = packing.boxes.emplace_back();
      for (const auto &[axis, chain] : sides_.at(box)) {
        box_and_axis[chain] = {packing.boxes.size() - 1, sides.size()};
        sides.push_back({chains_[chain].literals, kUnknown, kUnknown});
      }
      if (sides.size() != packing.boxes[0].size()) return std::nullopt;
    }
    std::vector<std::pair<Packing::Precedence, int64_t>> distances;
    for (size_t a = 0; a < group.size(); a++) {
      for (size_t b = 0; b < a; b++) {
        std::vector<Packing::Precedence> &choices = packing.choices.emplace_back();
        for (Lit lit : *apart_.at(std::minmax(group[a], group[b]))) {
          const auto found = differences_.find(lit);
          choices.push_back({lit, 0, a, b});  // which will do for one that is impossible
          if (found == differences_.end()) continue;
          const auto first = box_and_axis.find(found->second.first),
                     second = box_and_axis.find(found->second.second);
          if (first == box_and_axis.end() || second == box_and_axis.end()) return std::nullopt;
          choices.back() = {lit, first->second.second, first->second.first, second->second.first};
          distances.emplace_back(choices.back(), found->second.distance);
        }
      }
    }
    return measure(packing, distances) ? std::optional(std::move(packing)) : std::nullopt;
  }

  // Chains need not begin at the same time. Each distance is the first's end less the second's
  // start.
  static bool measure(Packing &packing, Span<std::pair<Packing::Precedence, int64_t>> distances) {
    for (Packing::Side &side : packing.boxes[0]) side.start = 0;
    for (bool has_changed = true; std::exchange(has_changed, false);) {
      for (const auto &[precedence, distance] : distances) {
        int64_t &end = packing.boxes[precedence.first][precedence.axis].end;
        int64_t &start = packing.boxes[precedence.second][precedence.axis].start;
        has_changed |= (start == kUnknown) != (end == kUnknown);
        if (start == kUnknown && end != kUnknown) start = end - distance;
        if (start != kUnknown) end = std::min(end, start + distance);
      }
    }
    for (const std::vector<Packing::Side> &box : packing.boxes) {
      for (const Packing::Side &side : box) {
        if (side.end == kUnknown || side.end <= side.start) return false;
      }
    }
    return true;
  }

  static constexpr int64_t kUnknown = INT64_MAX;

  const Formula &formula_;
  std::vector<LiteralChain> chains_;
  Prober &prober_;
  Control &control_;
  std::vector<Place> places_;  // by level
  std::vector<ChainId> axes_;  // by chain: the first of those that differences join it to
  std::map<Lit, Difference> differences_;
  std::map<Lit, bool> impossible_;
  std::vector<Choice> choices_;
  std::map<ChainId, std::map<ChainId, ChainId>> sides_;  // by box and axis
  std::map<std::pair<ChainId, ChainId>, const Choice *> apart_;
};

}  // namespace

pz_status pack(Context &context, const pz_pack_task &task, pz_pack_result &result) {
  Control &control = context.control;
  const Numbering numbering(view(task.formula.literals));
  const Formula formula(task.formula, numbering, nullptr, control);
  std::vector<LiteralChain> chains =
      find_chains(formula, numbering.size(), std::vector<bool>(formula.size(), true), control);
  const auto is_short = [](const LiteralChain &chain) {
    return chain.literals.size() < effort::kShortestAxis;
  };
  chains.erase(std::remove_if(chains.begin(), chains.end(), is_short), chains.end());
  if (chains.size() < 3) return PZ_DONE;
  Prober prober(formula, numbering.size(), control);
  if (prober.is_refuted()) return PZ_DONE;
  const Reservation account(control, 16 * formula.literal_count());
  const std::vector<Packing> packings =
      BoxFinder(formula, std::move(chains), numbering.size(), prober, control).run();
  std::vector<int32_t> groups;
  for (const Packing &each : packings)
    groups.insert(groups.end(), {int32_t(each.boxes.size()), int32_t(each.boxes[0].size())});
  result.groups = context.outputs.give(std::move(groups));

  // A packing is checked only once it matters, and without the literal that is being tried.
  std::vector<std::optional<bool>> is_disjoint(packings.size());
  const auto fails = [&](Span<Lit> probe) {
    const size_t given = prober.trail().size();
    const auto assume = [&] { return probe.empty() || prober.assume(probe[0]); };
    bool has_failed = !assume();
    for (size_t i = 0; i < packings.size() && !has_failed; i++) {
      const auto overload = is_disjoint[i] == false ? std::nullopt : packings[i].overload(prober);
      if (!overload) continue;
      prober.backtrack(given);
      if (!is_disjoint[i]) is_disjoint[i] = packings[i].is_disjoint(prober, control);
      has_failed = *is_disjoint[i] || !assume();
      if (*is_disjoint[i])
        result.overload =
            context.outputs.give(std::vector{overload->boxes, overload->need, overload->room});
    }
    prober.backtrack(given);
    return has_failed;
  };
  if (fails({})) return PZ_REFUTED;
  const std::vector<Lit> probes =
      packings.empty() ? std::vector<Lit>() : numbering.internals(view(task.probes));
  std::vector<Lit> failed;
  for (const Lit &lit : probes) {
    control.check();
    if (!prober.value(lit) && fails({&lit, 1}) && !prober.assume(negated(lit))) return PZ_REFUTED;
  }
  std::copy_if(probes.begin(), probes.end(), std::back_inserter(failed),
               [&](Lit lit) { return prober.value(lit) < 0; });
  result.failed = context.outputs.give(numbering.externals(failed));
  return PZ_DONE;
}

}  // namespace pz
