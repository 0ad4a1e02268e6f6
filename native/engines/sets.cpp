// The algebra behind ClauseSet, and the size of a formula's ZDD. A set crosses the boundary as a
// flat diagram: its root, then (variable, pos, neg, rest) for each node, children first. The list
// depends on the set alone, so equal sets are equal lists.
#include "diagram/build.hpp"
#include "diagram/manager.hpp"
#include "diagram/walk.hpp"
#include "diagram/zdd.hpp"
#include "engines/engines.hpp"

namespace pz {
namespace {

constexpr size_t kRoomy = 1 << 18;

Root build(Context &context, Manager &manager, const Numbering &numbering) {
  const Formula formula(context.task.formula, numbering, nullptr, context.control);
  ClauseList clauses;
  for (size_t i = 0; i < formula.size(); i++) clauses.push_back(formula[i]);
  sort_clauses(clauses);
  manager.expect(context.task.formula.literals.size / 2);
  return manager.run([&](Worker &w) { return build_zdd(w, clauses); });
}

// The variable's number serves as its level.
Root load(Manager &manager, Span<int32_t> flat) {
  if (flat.empty()) return manager.hold(kTrue);
  manager.expect(manager.tables.store.used() + flat.size() / 4);
  return manager.run([&](Worker &w) {
    std::vector<Ref> refs{kTrue, kFalse};
    const auto ref = [&](size_t at) { return refs.at(size_t(flat[at])); };
    for (size_t at = 1; at + 3 < flat.size(); at += 4) {
      refs.push_back(make_zdd(w, Level(flat[at]), ref(at + 1), ref(at + 2), ref(at + 3)));
    }
    return ref(0);
  });
}

Ref apply(Worker &w, pz_kind kind, Ref a, Ref b, Level variable) {
  using Z = Zdd<false>;
  switch (kind) {
    case PZ_SET_UNION:
      return Z::unite(w, a, b);
    case PZ_SET_UNION_FREE:
      return Z::unite_free(w, Z::minimal(w, a), Z::minimal(w, b));
    case PZ_SET_DIFFERENCE:
      return Z::difference(w, a, b);
    case PZ_SET_DISTRIBUTE:
      return Z::distribute(w, Z::minimal(w, a), Z::minimal(w, b));
    case PZ_SET_POSITIVE:
      return Z::cofactor<Part::positive>(w, a, variable);
    case PZ_SET_NEGATIVE:
      return Z::cofactor<Part::negative>(w, a, variable);
    case PZ_SET_WITHOUT:
      return Z::cofactor<Part::without>(w, a, variable);
    case PZ_SET_EXTRACT:
      return Z::extract(w, a, variable);
    default:
      return Z::minimal(w, a);
  }
}

}  // namespace

pz_status measure(Context &context) {
  const Numbering numbering(view(context.task.formula.literals), view(context.task.levels));
  Manager manager(context, kRoomy);
  const Root root = build(context, manager, numbering);
  Walk walk(manager.tables.store, context.control);
  walk.visit(root);
  context.out.numbers = {int64_t(walk.paper_nodes(root))};
  return PZ_DONE;
}

pz_status operate_on_sets(Context &context) {
  const pz_task &task = context.task;
  const bool building = task.kind == PZ_SET_BUILD;
  const Numbering numbering(view(task.formula.literals));
  Manager manager(context, kRoomy);
  const Root a = load(manager, view(task.first)), b = load(manager, view(task.second));
  const auto operation = [&](Worker &w) { return apply(w, task.kind, a, b, Level(task.bound)); };
  const Root result = building ? build(context, manager, numbering) : manager.run(operation);

  Walk walk(manager.tables.store, context.control);
  walk.visit(result);
  const auto place = [&](Ref ref) { return int32_t(walk.place(ref)); };
  std::vector<int32_t> &flat = context.out.literals;
  flat = {place(result)};
  for (Ref ref : walk.nodes()) {
    const Node &node = manager[ref];
    const int32_t variable = building ? numbering.name(node.level) : int32_t(node.level);
    flat.insert(flat.end(), {variable, place(node.pos), place(node.neg), place(node.rest)});
  }
  context.out.numbers = {int64_t(walk.paper_nodes(result))};
  return PZ_DONE;
}

}  // namespace pz
