// Differences between integers are binary clauses too, and would lead from one chain into another.
// So a clause counts as a link only if it continues the clause beside it, or joins two variables
// that are neighbours by number.
#include "decoding/chains.hpp"

#include "base/lists.hpp"

namespace pz {

std::vector<LiteralChain> find_chains(const Formula &formula, Level levels,
                                      const std::vector<bool> &is_open, Control &control) {
  constexpr Index kNone = UINT32_MAX;
  const Reservation account(control, 16 * size_t(levels));
  std::vector<Index> links(2 * size_t(levels), kNone);  // by literal: the clause that has it
  const auto is_binary = [&](Index i) {
    return i < formula.size() && is_open[i] && formula[i].size() == 2;
  };
  const auto continues = [&](Index i, Index other) {
    int opposed = 0, same = 0;
    for (Lit a : is_binary(other) ? formula[i] : Span<Lit>()) {
      for (Lit b : formula[other]) {
        opposed += a == negated(b);
        same += a == b;
      }
    }
    return opposed == 1 && !same;
  };
  // A link that continues both its neighbours is the surest.
  for (int least : {2, 1, 0}) {
    control.check();
    for (Index i = 0; i < formula.size(); i++) {
      if (!is_binary(i)) continue;
      const Lit a = formula[i][0], b = formula[i][1];
      const bool are_neighbours =
          level_of(a) + 1 == level_of(b) && is_negative(a) != is_negative(b);
      if (links[a] == kNone && links[b] == kNone &&
          continues(i, i - 1) + continues(i, i + 1) + are_neighbours > least)
        links[a] = links[b] = i;
    }
  }
  std::vector<LiteralChain> chains;
  Marks is_taken(levels);
  for (Lit first = 0; first < links.size(); first++) {
    if (links[first] != kNone || links[negated(first)] == kNone || is_taken.has(level_of(first)))
      continue;
    LiteralChain &chain = chains.emplace_back();
    for (Lit lit = first; is_taken.add(level_of(lit));) {
      chain.literals.push_back(lit);
      if (links[negated(lit)] == kNone) break;
      const Span<Lit> clause = formula[chain.clauses.emplace_back(links[negated(lit)])];
      lit = clause[0] ^ clause[1] ^ negated(lit);
    }
  }
  return chains;
}

}  // namespace pz
