#include "sets/sets.hpp"

#include "diagram/build.hpp"
#include "diagram/manager.hpp"
#include "diagram/walk.hpp"
#include "diagram/zdd.hpp"
#include "formula/formula.hpp"

namespace pz {
namespace {

Root build(const pz_formula &given, Manager &manager, const Numbering &numbering) {
  const Formula formula(given, numbering, nullptr, manager.control);
  ClauseList clauses;
  for (size_t i = 0; i < formula.size(); i++) clauses.push_back(formula[i]);
  sort_clauses(clauses);
  manager.expect(given.literals.size / 2);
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

Ref apply(Worker &w, pz_operation operation, Ref a, Ref b, Level variable) {
  using Z = Zdd<false>;
  switch (operation) {
    case PZ_UNION:
      return Z::unite(w, a, b);
    case PZ_UNION_FREE:
      return Z::unite_free(w, Z::minimal(w, a), Z::minimal(w, b));
    case PZ_DIFFERENCE:
      return Z::difference(w, a, b);
    case PZ_DISTRIBUTE:
      return Z::distribute(w, Z::minimal(w, a), Z::minimal(w, b));
    case PZ_POSITIVE:
      return Z::cofactor<Part::positive>(w, a, variable);
    case PZ_NEGATIVE:
      return Z::cofactor<Part::negative>(w, a, variable);
    case PZ_WITHOUT:
      return Z::cofactor<Part::without>(w, a, variable);
    case PZ_EXTRACT:
      return Z::extract(w, a, variable);
    default:
      return Z::minimal(w, a);
  }
}

// name gives a level's variable.
template <class Name>
std::vector<int32_t> flattened(const Manager &manager, const Walk &walk, Ref root, Name name) {
  const auto place = [&](Ref ref) { return int32_t(walk.place(ref)); };
  std::vector<int32_t> flat{place(root)};
  for (Ref ref : walk.nodes()) {
    const Node &node = manager[ref];
    flat.insert(flat.end(), {name(node.level), place(node.pos), place(node.neg), place(node.rest)});
  }
  return flat;
}

}  // namespace

pz_status build_set(Context &context, const pz_build_set_task &task, pz_set_result &result) {
  const Numbering numbering(view(task.formula.literals));
  Manager manager(context, effort::kRoomyForOne);
  const Root root = build(task.formula, manager, numbering);
  Walk walk(manager.tables.store, context.control);
  walk.visit(root);
  result.nodes = walk.paper_nodes(root);
  if (task.only_measure) return PZ_DONE;
  const auto name = [&](Level level) { return numbering.name(level); };
  result.diagram = context.outputs.give(flattened(manager, walk, root, name));
  return PZ_DONE;
}

pz_status operate_on_sets(Context &context, const pz_operate_task &task, pz_set_result &result) {
  Manager manager(context, effort::kRoomyForOne);
  const Root a = load(manager, view(task.set)), b = load(manager, view(task.other));
  const Root root =
      manager.run([&](Worker &w) { return apply(w, task.operation, a, b, Level(task.variable)); });
  Walk walk(manager.tables.store, context.control);
  walk.visit(root);
  const auto name = [](Level level) { return int32_t(level); };
  result = {context.outputs.give(flattened(manager, walk, root, name)), walk.paper_nodes(root)};
  return PZ_DONE;
}

}  // namespace pz
