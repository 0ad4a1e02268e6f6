#include "decoding/integers.hpp"

#include <algorithm>

#include "decoding/chains.hpp"
#include "decoding/effort.hpp"

namespace pz {

// Variables are taken as they were made, so that an encoder's own chains count as functions.
Integers::Integers(const Formula &formula, Level levels, Prober &prober, Control &control)
    : formula_(formula),
      account_(control, 8 * formula.size() + 80 * size_t(levels)),
      owned_(levels,
             [&](auto put) {
               for (Index i = 0; i < formula.size(); i++) {
                 if (!formula[i].empty()) put(level_of(formula[i].end()[-1]), i);
               }
             }),
      functions_(levels) {
  // A link is the first clause of its higher variable, unless that is an encoder's.
  std::vector<bool> is_early(formula.size());
  for (Level level = 0; level < levels; level++) {
    if (!owned(level).empty()) is_early[owned(level)[0]] = true;
  }
  const auto is_free = [&](Lit lit) { return functions_[level_of(lit)].integer == kNone; };
  const std::vector<LiteralChain> chains = find_chains(formula, levels, is_early, control);
  const Lists<uint32_t> chains_from(levels, [&](auto put) {
    for (uint32_t i = 0; i < chains.size(); i++)
      put(level_of(*std::min_element(chains[i].literals.begin(), chains[i].literals.end())), i);
  });
  const Lists<Index> clauses_from(levels, [&](auto put) {
    for (Index i = 0; i < formula.size(); i++) {
      if (formula[i].size() > 2 && formula[i].size() <= kMostValues)
        put(level_of(formula[i][0]), i);
    }
  });
  const uint64_t limit = prober.ticks + effort::kProbingPerLiteral * formula.literal_count();
  for (Level level = 0; level < levels; level++) {
    if (level % 256 == 0) control.check();
    if (!is_free(positive(level)) || try_function(level)) continue;
    for (uint32_t i : chains_from[level]) {
      const std::vector<Lit> &literals = chains[i].literals;
      // The outputs of a counter are a chain as well, but even the first has clauses of its own.
      const auto is_unit = [&](Index clause) { return formula[clause].size() == 1; };
      if (literals.size() < kMostValues && std::all_of(literals.begin(), literals.end(), is_free) &&
          std::all_of(owned(level).begin(), owned(level).end(), is_unit))
        add({literals, false, chains[i].clauses});
    }
    for (Index i : clauses_from[level]) {
      if (prober.ticks < limit && std::all_of(formula[i].begin(), formula[i].end(), is_free) &&
          std::all_of(formula[i].begin(), formula[i].end(),
                      [&](Lit lit) { return is_negative(lit) == is_negative(formula[i][0]); }))
        try_exactly_one(i, prober);
    }
  }
}

void Integers::add(Integer integer) {
  const size_t size = integer.literals.size();
  for (size_t place = 0; place < size; place++) {
    Function &function = functions_[level_of(integer.literals[place])];
    function.integer = uint32_t(integers_.size());
    for (size_t value = 0; value < integer.values(); value++) {
      const bool is_true = integer.is_direct ? value == place : place + value >= size;
      function.values[value] = is_true != is_negative(integer.literals[place]);
    }
  }
  integers_.push_back(std::move(integer));
}

void Integers::try_exactly_one(Index clause, Prober &prober) {
  const Span<Lit> literals = formula_[clause];
  Integer integer{{literals.begin(), literals.end()}, true, {clause}};
  // The last literal's conflicts have all been seen from the other side.
  for (size_t i = 0; i + 1 < literals.size() && !prober.is_refuted(); i++) {
    std::vector<Lit> others;
    for (size_t j = i + 1; j < literals.size(); j++) others.push_back(negated(literals[j]));
    const auto is_true = [&](Lit lit) { return prober.value(lit) > 0; };
    const bool is_possible = prober.value(literals[i]) >= 0;
    const bool holds = !is_possible || (prober.assume(literals[i]) &&
                                        std::all_of(others.begin(), others.end(), is_true));
    if (!is_possible) others = {negated(literals[i])};
    for (Index reason : holds ? prober.trace(others) : Span<Index>())
      integer.grounds.push_back(reason);
    prober.reset();
    if (!holds) return;
  }
  if (!prober.is_refuted()) add(std::move(integer));
}

// Its clauses with the variables of one integer must force it, whatever value that has.
bool Integers::try_function(Level level) {
  const Span<Index> own = owned(level);
  const auto integer_of = [&](Index i) {
    const uint32_t first = functions_[level_of(formula_[i][0])].integer;
    const auto is_same = [&](Lit lit) { return functions_[level_of(lit)].integer == first; };
    return std::all_of(formula_[i].begin(), formula_[i].end() - 1, is_same) ? first : kNone;
  };
  const uint32_t integer = own.empty() ? kNone : integer_of(own[0]);
  if (integer == kNone) return false;
  const Values all = ~Values() >> (kMostValues - integers_[integer].values());
  Values forced[2];
  std::vector<Index> used;
  for (Index i : own) {
    if (integer_of(i) != integer) continue;
    Values others_false = all;
    for (const Lit *lit = formula_[i].begin(); lit + 1 < formula_[i].end(); lit++) {
      const Values &is_true = functions_[level_of(*lit)].values;
      others_false &= is_negative(*lit) ? is_true : ~is_true;
    }
    forced[is_negative(formula_[i].end()[-1])] |= others_false;
    used.push_back(i);
  }
  if ((forced[0] | forced[1]) != all) return false;
  functions_[level] = {integer, forced[0]};
  std::vector<Index> &grounds = integers_[integer].grounds;
  grounds.insert(grounds.end(), used.begin(), used.end());
  return true;
}

}  // namespace pz
