// Single passes over a formula's literals, for which Python would be too slow.
#include <algorithm>
#include <numeric>

#include "engines/engines.hpp"

namespace pz {

pz_status survey(Context &context) {
  const Span<int32_t> literals = view(context.task.formula.literals);
  int64_t highest = 0, bad = -1;
  for (size_t i = literals.size(); i-- > 0;) {
    if (literals[i] == 0 || literals[i] == INT32_MIN) bad = int64_t(i);
    highest = std::max(highest, std::abs(int64_t(literals[i])));
  }
  context.out.numbers = {highest, bad};
  return PZ_DONE;
}

pz_status renumber(Context &context) {
  const Span<int32_t> literals = view(context.task.formula.literals);
  const Numbering numbering(literals);
  context.out.variables = numbering.names();
  context.out.literals.reserve(literals.size());
  for (int32_t literal : literals) {
    const int32_t variable = int32_t(numbering.find(std::abs(literal))) + 1;
    context.out.literals.push_back(literal < 0 ? -variable : variable);
  }
  return PZ_DONE;
}

// Components come in the order of their lowest variables; empty clauses go first, as one more.
pz_status split_components(Context &context) {
  const pz_formula &formula = context.task.formula;
  const Numbering numbering(view(formula.literals));
  std::vector<Level> leader(numbering.size() + 1);
  std::iota(leader.begin(), leader.end(), 0);
  const auto find = [&](int32_t literal) {
    Level at = numbering.find(std::abs(literal)) + 1;
    while (leader[at] != at) at = leader[at] = leader[leader[at]];
    return at;
  };
  std::vector<Span<int32_t>> clauses;
  for_each_clause(formula, [&](size_t, Span<int32_t> clause) {
    clauses.push_back(clause);
    for (int32_t literal : clause) {
      const Level a = find(clause[0]), b = find(literal);
      leader[std::max(a, b)] = std::min(a, b);
    }
  });

  const auto component = [&](Span<int32_t> clause) { return clause.empty() ? 0 : find(clause[0]); };
  std::vector<size_t> starts(leader.size() + 1), sorted(clauses.size());
  for (Span<int32_t> clause : clauses) starts[component(clause) + 1]++;
  for (size_t count : starts) {
    if (count) context.out.numbers.push_back(int64_t(count));
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (size_t i = 0; i < clauses.size(); i++) sorted[starts[component(clauses[i])]++] = i;
  for (size_t i : sorted) context.out.add_clause(clauses[i], id_of(formula, i));
  return PZ_DONE;
}

}  // namespace pz
