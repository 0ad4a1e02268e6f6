#include "formula/constraint.hpp"

#include <algorithm>

namespace pz {
namespace {

template <class Convert>
std::vector<std::vector<uint32_t>> read_lists(const pz_formula &lists, Convert convert) {
  std::vector<std::vector<uint32_t>> all;
  size_t at = 0;
  for (int32_t size : view(lists.sizes)) {
    require_sound(size >= 0 && size_t(size) <= lists.literals.size - at);
    std::vector<uint32_t> &list = all.emplace_back();
    while (list.size() < size_t(size)) list.push_back(convert(lists.literals.data[at++]));
  }
  return all;
}

}  // namespace

void Constraint::tighten() {
  if (bound <= 0) {
    literals.clear();
    weights.clear();
    bound = 0;
  }
  int64_t divisor = 0;
  for (int64_t &each : weights) divisor = std::gcd(divisor, each = std::min(each, bound));
  if (!divisor) return;
  for (int64_t &each : weights) each /= divisor;
  bound = (bound - 1) / divisor + 1;
  if (*std::max_element(weights.begin(), weights.end()) == 1) weights.clear();
}

std::vector<std::vector<Lit>> read_literals(const pz_formula &lists, const Numbering &numbering) {
  return read_lists(lists, [&](int32_t value) {
    require_sound(value != INT32_MIN && numbering.find(std::abs(value)) != kNoLevel);
    return numbering.internal(value);
  });
}

std::vector<std::vector<uint32_t>> read_positions(const pz_formula &lists, size_t end) {
  return read_lists(lists, [end](int32_t value) {
    require_sound(value >= 0 && size_t(value) < end);
    return uint32_t(value);
  });
}

Constraints read_constraints(const pz_constraints &listed, const Numbering *numbering,
                             size_t clauses, size_t atoms) {
  const auto atom = [&](int32_t value) {
    require_sound(value && value != INT32_MIN && size_t(std::abs(value)) <= atoms);
    return positive(Level(std::abs(value) - 1)) + (value < 0);
  };
  auto literals =
      numbering ? read_literals(listed.literals, *numbering) : read_lists(listed.literals, atom);
  auto supports = read_positions(listed.supports, clauses);
  const size_t count = literals.size();
  require_sound(supports.size() == count && listed.relations.size == count &&
                listed.bounds.size == count && (!listed.exact.size || listed.exact.size == count) &&
                (!listed.weights.size || listed.weights.size == listed.literals.literals.size));
  Constraints all;
  const int64_t *weight = listed.weights.data;
  for (size_t i = 0; i < count; i++) {
    std::vector<Lit> distinct = literals[i];
    require_sound(normalise(distinct) && distinct.size() == literals[i].size());
    require_sound(listed.relations.data[i] >= 0 && listed.relations.data[i] <= PZ_PARITY);
    Constraint &constraint =
        all.emplace_back(Constraint{pz_relation(listed.relations.data[i]), std::move(literals[i]),
                                    listed.bounds.data[i], std::move(supports[i])});
    constraint.is_exact = listed.exact.size && listed.exact.data[i];
    int64_t total = 0;
    for (size_t left = listed.weights.size ? distinct.size() : 0; left; left--, weight++) {
      require_sound(*weight > 0 && *weight <= kHeaviest - total);
      total += constraint.weights.emplace_back(*weight);
    }
    if (total == constraint.size()) constraint.weights.clear();
    require_sound(constraint.bound >= 0 && constraint.bound <= kHeaviest + 1);
    require_sound(constraint.relation == PZ_AT_LEAST ||
                  (constraint.weights.empty() && constraint.slack() >= 0));
  }
  return all;
}

Numbering numbering_of(const pz_formula &formula, const pz_constraints &constraints) {
  Numbering numbering(view(formula.literals));
  std::vector<int32_t> missing;
  for (int32_t literal : view(constraints.literals.literals)) {
    require_sound(literal && literal != INT32_MIN);
    if (numbering.find(std::abs(literal)) == kNoLevel) missing.push_back(literal);
  }
  if (missing.empty()) return numbering;
  missing.insert(missing.end(), numbering.names().begin(), numbering.names().end());
  return Numbering(missing);
}

pz_constraints give(const Constraints &constraints, Outputs &outputs, const Numbering *numbering) {
  Clauses literals, supports;
  std::vector<int32_t> relations, exact, list;
  std::vector<int64_t> bounds, weights;
  for (const Constraint &constraint : constraints) {
    list.clear();
    for (Lit lit : constraint.literals) {
      weights.push_back(constraint.weight(list.size()));
      list.push_back(numbering ? numbering->external(lit)
                               : int32_t(level_of(lit) + 1) * (is_negative(lit) ? -1 : 1));
    }
    literals.add(list, 0);
    list.assign(constraint.support.begin(), constraint.support.end());
    supports.add(list, 0);
    relations.push_back(constraint.relation);
    bounds.push_back(constraint.bound);
    exact.push_back(constraint.is_exact);
  }
  return {outputs.give(std::move(literals)), outputs.give(std::move(relations)),
          outputs.give(std::move(bounds)),   outputs.give(std::move(supports)),
          outputs.give(std::move(weights)),  outputs.give(std::move(exact))};
}

}  // namespace pz
