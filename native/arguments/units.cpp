// From a refutation of what unit propagation has left of a formula, back to the unit clauses that
// it needs. Assumptions are such clauses, so this gives the core.
#include <algorithm>
#include <map>

#include "arguments/arguments.hpp"
#include "propagation/prober.hpp"

namespace pz {

pz_status trace_units(Context &context, const pz_trace_units_task &task,
                      pz_trace_units_result &result) {
  const Numbering numbering(view(task.formula.literals));
  const Formula formula(task.formula, numbering, nullptr, context.control);
  Prober prober(formula, numbering.size(), context.control);

  // For each shortened clause, the shortest that it can have come from.
  std::map<std::vector<Lit>, Index> origins;
  std::vector<Lit> left;
  std::vector<bool> is_wanted(numbering.size());
  const Reservation account(context.control,
                            100 * task.shortened.sizes.size + 4 * task.shortened.literals.size);
  for_each_clause(task.shortened, [&](size_t, Span<int32_t> clause) {
    context.control.check();
    left.clear();
    for (int32_t literal : clause) {
      if (numbering.find(std::abs(literal)) == kNoLevel)
        throw BadInput("a shortened clause is not from the formula");
      left.push_back(numbering.internal(literal));
      is_wanted[level_of(left.back())] = true;
    }
    if (normalise(left)) origins.emplace(left, kNoIndex);
  });
  for (Index i = 0; i < formula.size() && !prober.is_refuted(); i++) {
    if (i % 4096 == 0) context.control.check();
    left.clear();
    std::copy_if(formula[i].begin(), formula[i].end(), std::back_inserter(left),
                 [&](Lit lit) { return prober.value(lit) >= 0; });
    const auto found = is_wanted[level_of(left[0])] ? origins.find(left) : origins.end();
    if (found != origins.end() &&
        (found->second == kNoIndex || formula[i].size() < formula[found->second].size()))
      found->second = i;
  }

  std::vector<Lit> fixed;
  for (const auto &[clause, origin] : origins) {
    if (prober.is_refuted()) break;
    if (origin == kNoIndex) throw BadInput("a shortened clause is not from the formula");
    std::copy_if(formula[origin].begin(), formula[origin].end(), std::back_inserter(fixed),
                 [&](Lit lit) { return prober.value(lit) < 0; });
  }
  std::vector<int32_t> units;
  for (Index reason : prober.is_refuted() ? prober.explain({}) : prober.trace(fixed)) {
    if (formula[reason].size() == 1) units.push_back(numbering.external(formula[reason][0]));
  }
  result.units = context.outputs.give(std::move(units));
  return PZ_DONE;
}

}  // namespace pz
