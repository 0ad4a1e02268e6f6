#include "verifier/entailment.hpp"

#include <algorithm>
#include <map>

#include "decoding/adders.hpp"
#include "decoding/automaton.hpp"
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

bool follows_by_adders(const Constraint &inequality, const Formula &formula, Control &control) {
  if (inequality.relation != PZ_AT_LEAST || inequality.support.empty()) return false;
  const std::vector<Lit> selectors =
      selectors_among(inequality.literals, formula, inequality.support);
  std::map<Lit, int64_t> weights;
  for (size_t i = 0; i < inequality.literals.size(); i++)
    weights[inequality.literals[i]] = inequality.weight(i);
  for (Constraint &read :
       read_as_adders(formula, inequality.support, inequality.literals, selectors, control)) {
    add_selectors(read, selectors);
    bool implies = read.bound >= inequality.bound;
    for (size_t i = 0; i < read.literals.size(); i++)
      implies &= read.weights[i] <= weights[read.literals[i]];
    if (implies) return true;
  }
  return false;
}

}  // namespace pz
