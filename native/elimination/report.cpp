#include "elimination/report.hpp"

#include <utility>

#include "elimination/effort.hpp"

namespace pz {

Size size_of(Ref ref, Walk &walk) {
  walk.visit(ref);
  return {walk.paper_nodes(ref), walk.clauses(ref)};
}

void report_fixed(Context &context, int32_t literal, size_t literals, size_t clauses) {
  context.control.steps.fetch_add(1, std::memory_order_relaxed);
  if (!context.setup.report_steps) return;
  context.steps.push(
      {{std::abs(literal)}, true, {0, literal > 0}, {0, literal < 0}, {}, {literals, clauses}, {}});
}

void Reporter::describe_conjunction(Ref left, Ref right, Ref result) {
  if (!enabled()) return;
  report_ = {{}, false, size_of(left, walk_), size_of(right, walk_), size_of(result, walk_),
             {}, {}};
  if (Natural(effort::kFewClauses) < report_.result.clauses) return;
  std::vector<Lit> prefix;
  list_clauses(store_, result, prefix,
               [&](Span<Lit> clause) { report_.listed.add(numbering_, clause, 0); });
}

void Reporter::describe_resolution(Ref positive, Ref negative, Ref resolvents) {
  describe_conjunction(positive, negative, resolvents);
  report_.sides_are_cofactors = true;
}

void Reporter::describe_resolution(const Size &positive, const Size &negative,
                                   const ClauseList &resolvents) {
  report_ = {{}, true, positive, negative, {0, resolvents.size()}, {}, {}};
  for (Span<Lit> clause : resolvents) {
    report_.result.nodes += clause.size();
    if (resolvents.size() <= effort::kFewClauses) report_.listed.add(numbering_, clause, 0);
  }
}

void Reporter::send(Span<Level> variables, const Size &formula) {
  for (Level level : variables) {
    if (numbering_.name(level) > highest_) continue;
    context_.control.steps.fetch_add(1, std::memory_order_relaxed);
    if (enabled()) report_.variables.push_back(numbering_.name(level));
  }
  if (!enabled()) return;
  report_.formula = formula;
  context_.steps.push(std::exchange(report_, {}));
}

}  // namespace pz
