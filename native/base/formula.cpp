#include "base/formula.hpp"

#include <algorithm>

#include "proof/proof.hpp"

namespace pz {

Numbering::Numbering(Span<int32_t> literals, Span<int32_t> preferred) {
  constexpr Level kUnplaced = kNoLevel - 1;
  size_t highest = 0;
  for (int32_t literal : literals) highest = std::max(highest, size_t(std::abs(literal)));
  dense_.assign(std::min(highest, 4 * literals.size() + 1024) + 1, kNoLevel);

  std::vector<int32_t> occurring;
  for (int32_t literal : literals) {
    Level &level = slot(std::abs(literal));
    if (level == kNoLevel) occurring.push_back(std::abs(literal));
    level = kUnplaced;
  }
  std::sort(occurring.begin(), occurring.end());

  for (Span<int32_t> variables : {preferred, Span<int32_t>(occurring)}) {
    for (int32_t variable : variables) {
      if (find(variable) != kUnplaced) continue;
      slot(variable) = size();
      names_.push_back(variable);
    }
  }
}

Level &Numbering::slot(int32_t variable) {
  if (size_t(variable) < dense_.size()) return dense_[size_t(variable)];
  return sparse_.try_emplace(variable, kNoLevel).first->second;
}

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
