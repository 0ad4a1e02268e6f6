#include "circuits/cores.hpp"

#include <algorithm>

#include "circuits/effort.hpp"
#include "gates/meter.hpp"

namespace pz {

std::vector<std::vector<Level>> find_cores(const Circuit &circuit, const Route &route) {
  constexpr size_t kTooMany = effort::kMaxTableInputs + 1;
  const Reservation account(circuit.control, 2 * sizeof(Level) * kTooMany * route.gates.size());
  Meter meter(circuit.control);
  GrowingLists supports;
  // An input that feeds no full gate keeps the empty support, as its clauses can be left out.
  std::vector<uint32_t> support_of(circuit.levels, supports.add({}));
  std::vector<Level> all, wider;
  const auto unite = [&](Span<Lit> literals) {
    all.clear();
    for (size_t i = 0; i < literals.size() && all.size() < kTooMany; i++) {
      const Span<Level> its = supports[support_of[level_of(literals[i])]];
      meter.spend(1 + its.size());
      wider.clear();
      std::set_union(all.begin(), all.end(), its.begin(), its.end(), std::back_inserter(wider));
      all.swap(wider);
    }
    all.resize(std::min(all.size(), kTooMany));
  };
  for (uint32_t i : route.gates) {
    if (circuit.gates[i].shape == Shape::one_sided) continue;
    for (Lit lit : circuit.inputs_of(circuit.gates[i])) {
      const Level level = level_of(lit);
      if (circuit.is_input(level) && !support_of[level])
        support_of[level] = supports.add({&level, 1});
    }
  }
  for (uint32_t i : route.gates) {
    unite(circuit.inputs_of(circuit.gates[i]));
    support_of[level_of(circuit.gates[i].output)] = supports.add(all);
  }

  std::vector<std::vector<Level>> cores;
  for (size_t i = route.stages.size(); i-- > 0 && cores.size() < effort::kCores;) {
    unite(circuit.clauses[route.stages[i].constraint]);
    if (all.empty() || all.size() >= std::min(kTooMany, route.inputs.size())) continue;
    if (!std::count(cores.begin(), cores.end(), all)) cores.push_back(all);
  }
  std::stable_sort(cores.begin(), cores.end(),
                   [](auto &a, auto &b) { return a.size() < b.size(); });
  return cores;
}

}  // namespace pz
