#include "decoding/selectors.hpp"

#include <algorithm>

namespace pz {

std::vector<Lit> switches_among(Span<Lit> literals, const Formula &formula, Span<Index> clauses) {
  std::vector<Lit> switches;
  for (Lit lit : formula[clauses[0]]) {
    const auto has_it = [&](Index i) {
      return std::binary_search(formula[i].begin(), formula[i].end(), lit);
    };
    if (std::all_of(clauses.begin(), clauses.end(), has_it) &&
        std::count(literals.begin(), literals.end(), lit))
      switches.push_back(lit);
  }
  return switches;
}

void add_switches(Constraint &inequality, Span<Lit> switches) {
  inequality.weights.resize(inequality.literals.size(), 1);
  for (Lit lit : switches) {
    inequality.literals.push_back(lit);
    inequality.weights.push_back(std::max<int64_t>(inequality.bound, 1));
  }
}

}  // namespace pz
