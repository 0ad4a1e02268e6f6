#include "verifier/entailment.hpp"

#include <algorithm>
#include <map>

#include "decoding/adders.hpp"
#include "decoding/automaton.hpp"
#include "decoding/choices.hpp"
#include "decoding/layers.hpp"
#include "decoding/selectors.hpp"

namespace pz {

bool follows_by_tables(const Constraint &inequality, const Formula &formula, Control &control) {
  if (inequality.relation != PZ_AT_LEAST || inequality.support.empty()) return false;
  std::vector<Lit> selectors = selectors_among(inequality.literals, formula, inequality.support),
                   inputs;
  std::vector<int64_t> weights;
  for (size_t i = 0; i < inequality.literals.size(); i++) {
    const Lit lit = inequality.literals[i];
    if (!std::count(selectors.begin(), selectors.end(), lit)) {
      inputs.push_back(negated(lit));
      weights.push_back(inequality.weight(i));
    } else if (inequality.weight(i) < inequality.bound) {
      return false;
    }
  }
  const int64_t allowed = std::accumulate(weights.begin(), weights.end(), -inequality.bound);
  for (bool counts_negated : {false, true}) {
    const auto reading =
        read_as_horn(formula, inequality.support, inputs, selectors, counts_negated, control);
    if (reading && Weighing(reading->automaton, weights, true, control).heaviest() <= allowed)
      return true;
  }
  return false;
}

bool follows_by_reading(const Constraint &inequality, const Formula &formula, Control &control) {
  if (inequality.relation != PZ_AT_LEAST || inequality.support.empty()) return false;
  const Span<Index> clauses = inequality.support;
  const std::vector<Lit> selectors = selectors_among(inequality.literals, formula, clauses);
  std::map<Lit, int64_t> weights;
  std::vector<Lit> counted;
  for (size_t i = 0; i < inequality.literals.size(); i++) {
    const Lit lit = inequality.literals[i];
    weights[lit] = inequality.weight(i);
    if (!std::count(selectors.begin(), selectors.end(), lit)) counted.push_back(negated(lit));
  }
  const auto implies = [&](Constraint read) {
    add_selectors(read, selectors);
    bool is_stronger = read.bound >= inequality.bound;
    for (size_t i = 0; i < read.literals.size(); i++)
      is_stronger &= read.weights[i] <= weights[read.literals[i]];
    return is_stronger;
  };
  const Constraints bounds =
      read_as_adders(formula, clauses, inequality.literals, selectors, control);
  if (std::any_of(bounds.begin(), bounds.end(), implies)) return true;
  const auto layers = read_as_layers(formula, clauses, counted, selectors, control);
  if (layers && implies(*layers)) return true;
  const auto allowed = read_with_choices(formula, clauses, counted, selectors, control);
  return allowed && implies(at_most(allowed->most, counted));
}

}  // namespace pz
