// A group's states are its sums, rising. In a long constraint some groups reach every sum for a
// stretch, and there an input moves the state by just its weight. Nowhere does it move it further.
#include "constraints/weights.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

#include "constraints/effort.hpp"

namespace pz {
namespace {

// A node's states for two choices that differ in one input.
struct Shift {
  uint32_t input, without, with;
  uint32_t largest;  // difference, here or below

  int64_t size() const { return int64_t{with} - without; }
  auto future() const { return std::tie(without, with, largest); }
};

using Twins = std::vector<std::pair<uint32_t, uint32_t>>;

// Else a long chain would take quadratic time.
void keep_one_of_each(std::vector<Shift> &shifts, Twins &twins) {
  std::stable_sort(shifts.begin(), shifts.end(),
                   [](const Shift &a, const Shift &b) { return a.future() < b.future(); });
  size_t kept = 0;
  for (const Shift &shift : shifts) {
    if (kept && shifts[kept - 1].future() == shift.future()) {
      twins.emplace_back(shift.input, shifts[kept - 1].input);
    } else {
      shifts[kept++] = shift;
    }
  }
  shifts.resize(kept);
}

// Each input is followed to the root, beside the siblings' states that keep its two furthest apart.
// Among equals it takes the lowest, which leave room below the bound, or else the highest: under a
// loose bound the low sums are one state.
std::vector<int64_t> largest_shifts(const Automaton &automaton, bool stays_low, Control &control) {
  const std::vector<Automaton::Node> &nodes = automaton.nodes;
  std::vector<int64_t> largest(automaton.inputs);
  std::vector<std::vector<Shift>> shifts(nodes.size());
  Twins twins;
  for (uint32_t i = 0; i < automaton.inputs; i++) shifts[i + 1] = {{i, 0, 1, 0}};
  for (size_t place = automaton.inputs + 1; place < nodes.size(); place++) {
    const Automaton::Node &node = nodes[place];
    const size_t rows = nodes[node.left].states - 1, columns = nodes[node.right].states - 1;
    const auto follow = [&](uint32_t child, size_t stride, size_t others, size_t others_stride) {
      for (const Shift &below : std::exchange(shifts[child], {})) {
        control.check();
        Shift best{below.input, 0, 0, below.largest};
        for (size_t i = 0; i < others; i++) {
          const size_t other = stays_low ? i : others - 1 - i;
          const uint32_t *const line = &node.table[other * others_stride];
          const uint32_t without = line[below.without * stride], with = line[below.with * stride];
          if (with + 1 < node.states && int64_t{with} - without > best.size()) {
            best.without = without;
            best.with = with;
          }
        }
        largest[best.input] = best.largest = std::max(best.largest, uint32_t(best.size()));
        if (best.size()) shifts[place].push_back(best);
      }
    };
    follow(node.left, columns, columns, 1);
    follow(node.right, 1, rows, columns);
    keep_one_of_each(shifts[place], twins);
  }
  for (auto it = twins.rbegin(); it != twins.rend(); ++it) largest[it->first] = largest[it->second];
  return largest;
}

// Near the root states are merged, so some inputs come out too light. The heaviest accepted choice
// avoids those, and what it loses by taking one is what that lacks. Under a loose bound it can't
// avoid them, but the lightest rejected choice avoids leaving them out. False if none has changed.
bool raise_light(std::vector<int64_t> &weights, const Automaton &automaton, bool by_accepted,
                 Control &control) {
  const Weighing weighing(automaton, weights, by_accepted, control);
  if (weighing.heaviest() == Weighing::kNone) return false;
  const std::vector<int64_t> before = weights, each = weighing.heaviest_where_each_is(by_accepted);
  const int64_t total = std::accumulate(weights.begin(), weights.end(), int64_t{0});
  const int64_t decisive = 1 + weighing.heaviest() + (by_accepted ? 0 : total);
  int64_t room = kHeaviest;
  for (size_t i = 0; i < weights.size(); i++) {
    weights[i] = each[i] == Weighing::kNone ? decisive : weights[i] + weighing.heaviest() - each[i];
    if ((room -= weights[i]) < 0) {
      weights = before;
      return false;
    }
  }
  return weights != before;
}

bool settles(std::vector<int64_t> &weights, const Automaton &automaton, Control &control) {
  for (int round = 0; round < effort::kRaisingRounds; round++) {
    if (!raise_light(weights, automaton, true, control))
      return Weighing(automaton, weights, true, control).heaviest() <
             -Weighing(automaton, weights, false, control).heaviest();
  }
  return false;
}

}  // namespace

std::vector<int64_t> weights_in_tables(const Automaton &automaton, Control &control) {
  const std::vector<int64_t> low = largest_shifts(automaton, true, control);
  std::vector<int64_t> first = low;
  if (settles(first, automaton, control)) return first;
  std::vector<int64_t> second = largest_shifts(automaton, false, control);
  for (size_t i = 0; i < second.size(); i++) second[i] = std::max(second[i], low[i]);
  raise_light(second, automaton, false, control);
  if (settles(second, automaton, control)) return second;
  return first;
}

}  // namespace pz
