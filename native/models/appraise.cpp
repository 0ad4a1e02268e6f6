#include "models/appraise.hpp"

#include <algorithm>

#include "formula/constraint.hpp"

namespace pz {

pz_status appraise(Context &context, const pz_appraise_task &task, pz_appraise_result &result) {
  const size_t variables = size_t(std::max(task.variables, 0));
  require_sound(task.soft_clauses.sizes.size <= variables);
  const Reservation account(context.control, 2 * sizeof(int32_t) * variables);
  std::vector<int32_t> model(variables);
  for (size_t i = 0; i < variables; i++) model[i] = -int32_t(i + 1);
  const auto place_of = [](int32_t literal) { return size_t(std::abs(int64_t{literal})) - 1; };
  const auto set = [&](int32_t literal) {
    if (place_of(literal) < variables) model[place_of(literal)] = literal;
  };
  const auto is_true = [&](int32_t literal) {
    return place_of(literal) < variables && model[place_of(literal)] == literal;
  };
  const auto holds = [&](Span<int32_t> clause) {
    return std::any_of(clause.begin(), clause.end(), is_true);
  };

  for (int32_t literal : view(task.costly)) set(-literal);
  for (int32_t literal : view(task.values)) set(literal);
  const size_t first_selector = variables - task.soft_clauses.sizes.size + 1;
  for_each_clause(task.soft_clauses, [&](size_t i, Span<int32_t> clause) {
    set(int32_t(first_selector + i) * (holds(clause) ? 1 : -1));
  });

  for_each_clause(task.formula,
                  [&](size_t, Span<int32_t> clause) { require_sound(holds(clause)); });
  const pz_constraints &constraints = task.constraints;
  require_sound(constraints.weights.size == constraints.literals.literals.size);
  const int64_t *weight = constraints.weights.data;
  for_each_clause(constraints.literals, [&](size_t i, Span<int32_t> literals) {
    int64_t sum = 0;
    for (int32_t literal : literals) sum += is_true(literal) * *weight++;
    require_sound(sum >= constraints.bounds.data[i]);
  });

  std::vector<int32_t> paid;
  for (size_t i = 0; i < task.costly.size; i++) {
    if (is_true(task.costly.data[i])) paid.push_back(int32_t(i));
  }
  result = {context.outputs.give(std::move(model)), context.outputs.give(std::move(paid))};
  return PZ_DONE;
}

}  // namespace pz
