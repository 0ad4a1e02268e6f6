#include "decoding/outcomes.hpp"

#include <algorithm>
#include <set>

#include "decoding/effort.hpp"

namespace pz {

std::optional<Outcomes> Outcomes::of(const std::vector<Clause> &clauses, std::vector<Level> order,
                                     Control &control) {
  std::map<Level, uint32_t> layer_of;
  for (uint32_t layer = 0; layer < order.size(); layer++) layer_of[order[layer]] = layer;
  std::vector<std::vector<uint32_t>> starting(order.size());
  std::vector<uint32_t> ends;
  for (const Clause &clause : clauses) {
    if (clause.literals.empty()) return std::nullopt;
    uint32_t first = UINT32_MAX, last = 0;
    for (Lit lit : clause.literals) {
      const uint32_t layer = layer_of.at(level_of(lit));
      first = std::min(first, layer);
      last = std::max(last, layer);
    }
    starting[first].push_back(uint32_t(ends.size()));
    ends.push_back(last);
  }

  // Whether a clause is false, and those that have begun and are not yet true.
  using Key = std::pair<bool, std::vector<uint32_t>>;
  Outcomes outcomes;
  outcomes.states_.push_back({0});
  std::map<Key, uint32_t> current{{{}, 0}}, next;
  for (uint32_t layer = 0; layer < order.size(); layer++, current = std::move(next)) {
    next = {};
    for (const auto &[key, state] : current) {
      control.check();
      for (bool value : {false, true}) {
        Key after = key;
        auto &[is_rejected, open] = after;
        open.insert(open.end(), starting[layer].begin(), starting[layer].end());
        const auto drop_if = [&list = open](auto is_done) {
          list.erase(std::remove_if(list.begin(), list.end(), is_done), list.end());
        };
        drop_if([&](uint32_t i) {
          const std::vector<Lit> &literals = clauses[i].literals;
          return std::count(literals.begin(), literals.end(), positive(order[layer]) + !value);
        });
        bool is_possible = true;
        for (uint32_t i : open) {
          if (ends[i] == layer) {
            is_rejected = true;
            is_possible &= !clauses[i].is_definition;
          }
        }
        if (!is_possible) continue;
        if (is_rejected) drop_if([&](uint32_t i) { return !clauses[i].is_definition; });
        const auto [entry, is_new] = next.emplace(after, uint32_t(outcomes.states_.size()));
        if (is_new) outcomes.states_.push_back({layer + 1, {kNowhere, kNowhere}, is_rejected});
        outcomes.states_[state].next[value] = entry->second;
      }
    }
    if (outcomes.states_.size() > effort::kMostOutcomes) return std::nullopt;
  }
  outcomes.order_ = std::move(order);
  return outcomes;
}

std::vector<int64_t> Outcomes::by_layer(const Factors &factors) const {
  std::vector<int64_t> listed;
  for (Level level : order_) listed.push_back(factors.count(level) ? factors.at(level) : 0);
  return listed;
}

// For each state, of what the layers from there on add.
std::vector<Outcomes::Range> Outcomes::ranges(Span<int64_t> factors, bool of_rejected) const {
  std::vector<Range> all(states_.size());
  for (size_t i = states_.size(); i-- > 0;) {
    const State &state = states_[i];
    if (state.layer == order_.size() && state.is_rejected == of_rejected) all[i] = {0, 0};
    for (bool value : {false, true}) {
      if (state.next[value] == kNowhere || all[state.next[value]].is_empty()) continue;
      const Range &below = all[state.next[value]];
      all[i].lowest = std::min(all[i].lowest, below.lowest + value * factors[state.layer]);
      all[i].highest = std::max(all[i].highest, below.highest + value * factors[state.layer]);
    }
  }
  return all;
}

Outcomes::Range Outcomes::range(const Factors &factors, bool of_rejected) const {
  return ranges(by_layer(factors), of_rejected)[0];
}

Factors Outcomes::sample(Dice &dice) const {
  const std::vector<Range> rest = ranges(by_layer({}), false);
  Factors values;
  uint32_t at = 0;
  for (Level level : order_) {
    const uint32_t *const next = states_[at].next;
    bool value = dice.below(2);
    value ^= next[value] == kNowhere || rest[next[value]].is_empty();
    values[level] = value;
    at = next[value];
  }
  return values;
}

bool Outcomes::rejects_within(const Factors &factors, Range values) const {
  const std::vector<int64_t> listed = by_layer(factors);
  const std::vector<Range> rest = ranges(listed, true);
  std::set<std::pair<uint32_t, int64_t>> reached{{0, 0}};
  for (const auto &[i, sum] : reached) {  // a state's successors come after it
    if (sum + rest[i].lowest > values.highest || sum + rest[i].highest < values.lowest ||
        rest[i].is_empty())
      continue;
    const State &state = states_[i];
    if (state.layer == order_.size() || reached.size() > effort::kMostOutcomes) return true;
    for (bool value : {false, true}) {
      if (state.next[value] != kNowhere)
        reached.emplace(state.next[value], sum + value * listed[state.layer]);
    }
  }
  return false;
}

}  // namespace pz
