// Which literals may be the inputs of an encoding.
#include <algorithm>

#include "constraints/effort.hpp"
#include "constraints/encodings.hpp"

namespace pz {
namespace {

// Whether the literal implies one that others imply too, as an input does in every counter.
bool feeds_a_merge(Survey &survey, Lit lit) {
  const auto binaries = [&](Lit with) {
    std::vector<Lit> partners;
    survey.prober.for_each_binary(with, [&](Lit other) { partners.push_back(other); });
    return partners;
  };
  for (int step = 0; step < 2; step++) {
    const std::vector<Lit> implied = binaries(negated(lit));
    if (std::any_of(implied.begin(), implied.end(),
                    [&](Lit next) { return binaries(next).size() > 1; }))
      return true;
    if (implied.size() != 1) break;
    lit = implied[0];
  }
  return false;
}

void take(Span<Lit> literals, Marks &variables, Candidates &into) {
  for (Lit lit : literals) {
    if (variables.add(level_of(lit))) into.literals.push_back(lit);
  }
}

}  // namespace

Candidates literals_of_alos(Survey &survey) {
  Candidates candidates{{}, false, true};
  Marks variables(survey.numbering.size());
  for (Index alo : survey.alo_clauses()) {
    const bool has_long_alos = survey.formula[survey.alo_clauses()[0]].size() >= effort::kLongAlo;
    if (survey.formula[alo].size() + !has_long_alos < effort::kLongAlo) break;
    take(survey.formula[alo], variables, candidates);
  }
  return candidates;
}

Candidates counted_literals(Survey &survey) {
  Candidates candidates;
  Marks variables(survey.numbering.size());
  for (const Constraint &found : survey.found) {
    // Auxiliary variables have cliques too.
    if (found.relation == PZ_AT_LEAST && found.slack() > 1 && found.bound > 1)
      take(found.literals, variables, candidates);
  }
  if (!candidates.literals.empty()) return candidates;
  candidates.are_unsure = true;
  for (Lit lit = 0; lit < survey.literal_count() && survey.has_time(); lit += 2) {
    if (!feeds_a_merge(survey, lit) || !feeds_a_merge(survey, negated(lit))) continue;
    candidates.literals.insert(candidates.literals.end(), {lit, negated(lit)});
  }
  return candidates;
}

}  // namespace pz
