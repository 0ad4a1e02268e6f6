#include "formula/formula.hpp"

#include <algorithm>

namespace pz {

bool normalise(std::vector<Lit> &clause) {
  std::sort(clause.begin(), clause.end());
  clause.erase(std::unique(clause.begin(), clause.end()), clause.end());
  const auto clash = [](Lit a, Lit b) { return a == negated(b); };
  return std::adjacent_find(clause.begin(), clause.end(), clash) == clause.end();
}

Formula::Formula(const pz_formula &input, const Numbering &numbering, Proof *proof,
                 Control &control)
    : account_(control, 4 * input.literals.size + 16 * input.sizes.size + 12 * numbering.size()) {
  literals_.reserve(input.literals.size);
  starts_.reserve(input.sizes.size + 1);
  ids_.reserve(input.sizes.size);
  starts_.push_back(0);
  std::vector<Lit> clause;
  for_each_clause(input, [&](size_t i, Span<int32_t> given) {
    clause.clear();
    for (int32_t literal : given) clause.push_back(numbering.internal(literal));
    Id id = id_of(input, i);
    if (!normalise(clause)) {
      if (proof) proof->remove_tautology(id);
      return;
    }
    // Some checkers count a repeated literal twice when they look for a unit.
    if (proof && clause.size() < given.size()) {
      const Id original = id;
      id = proof->add(numbering, clause, {&original, 1});
      proof->remove(original, given);
    }
    literals_.insert(literals_.end(), clause.begin(), clause.end());
    starts_.push_back(literals_.size());
    ids_.push_back(id);
  });
}

}  // namespace pz
