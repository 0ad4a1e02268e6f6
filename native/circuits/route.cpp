#include "circuits/route.hpp"

#include <algorithm>

#include "gates/meter.hpp"

namespace pz {

Route::Route(const Circuit &circuit, bool deepest_lead) {
  Meter meter(circuit.control);
  const std::vector<uint32_t> depths = circuit.depths();
  std::vector<std::pair<uint32_t, uint32_t>> constraints;
  for (uint32_t c : circuit.constraints) {
    uint32_t depth = 0;
    for (Lit lit : circuit.clauses[c]) depth = std::max(depth, depths[level_of(lit)]);
    constraints.emplace_back(depth, c);
  }
  std::sort(constraints.begin(), constraints.end());
  if (deepest_lead && !constraints.empty()) {
    const uint32_t deepest = constraints.back().first;
    const auto rest = std::stable_partition(constraints.begin(), constraints.end(),
                                            [&](auto it) { return it.first == deepest; });
    std::stable_sort(constraints.begin(), rest, [&](auto a, auto b) {
      return circuit.clauses[a.second].size() > circuit.clauses[b.second].size();
    });
    leading = size_t(rest - constraints.begin());
  }

  enum State : uint8_t { kNew, kOpen, kDone };
  std::vector<State> states(circuit.levels, kNew);
  std::vector<Level> path;
  const auto push = [&](Span<Lit> literals) {
    meter.spend(literals.size());
    for (Lit lit : literals) path.push_back(level_of(lit));
    std::sort(path.end() - long(literals.size()), path.end(), [&](Level a, Level b) {
      return depths[a] != depths[b] ? depths[a] > depths[b] : a > b;
    });
  };
  for (const auto &[depth, c] : constraints) {
    for (push(circuit.clauses[c]); !path.empty();) {
      const Level level = path.back();
      if (states[level] == kNew && !circuit.is_input(level)) {
        states[level] = kOpen;
        push(circuit.inputs_of(circuit.gate_at(level)));
        continue;
      }
      if (states[level] == kNew) inputs.push_back(level);
      if (states[level] == kOpen) gates.push_back(circuit.gate_of[level]);
      states[level] = kDone;
      path.pop_back();
    }
    stages.push_back({c, gates.size(), inputs.size()});
  }
}

}  // namespace pz
