#include "decoding/selectors.hpp"

#include <algorithm>

namespace pz {

std::vector<Lit> selectors_among(Span<Lit> literals, const Formula &formula, Span<Index> clauses) {
  std::vector<Lit> selectors;
  for (Lit lit : formula[clauses[0]]) {
    const auto has_it = [&](Index i) {
      return std::binary_search(formula[i].begin(), formula[i].end(), lit);
    };
    if (std::all_of(clauses.begin(), clauses.end(), has_it) &&
        std::count(literals.begin(), literals.end(), lit))
      selectors.push_back(lit);
  }
  return selectors;
}

void add_selectors(Constraint &inequality, Span<Lit> selectors) {
  inequality.weights.resize(inequality.literals.size(), 1);
  for (Lit lit : selectors) {
    inequality.literals.push_back(lit);
    inequality.weights.push_back(std::max<int64_t>(inequality.bound, 1));
  }
}

}  // namespace pz
