// The paper's two ways to the BDD of all models: clause by clause, or from the clause ZDD.
#include "engines/engines.hpp"
#include "engines/listing.hpp"

namespace pz {
namespace {

constexpr size_t kRoomy = 1 << 18;

// A clause copies all nodes above it. A BDD this deep is in reach only if it is thin, and then that
// copying would be all the work.
constexpr Level kDeep = 2048;

Root conjoin_directly(Algebra &algebra) {
  if (algebra.numbering.size() > kDeep) return algebra.conjunction(algebra.all_clauses());
  Root all = algebra.manager.hold(kTrue);
  for (size_t index = 0; index < algebra.formula.size() && all != kFalse; index++) {
    all = algebra.conjoin(all, algebra.clause(index));
  }
  return all;
}

}  // namespace

pz_status conjoin_all(Context &context) {
  Algebra algebra(context, kRoomy);
  const Root models = context.task.kind == PZ_BDD_DIRECT
                          ? conjoin_directly(algebra)
                          : algebra.to_bdd(algebra.clause_set(algebra.all_clauses()));
  // As an elimination, this is one step that takes all variables.
  const Ref result = models == kFalse ? kFalse : kTrue;
  algebra.reporter.describe(models, kTrue, result);
  algebra.reporter.send(algebra.schedule.order, size_of(result, algebra.walk));
  if (models == kFalse) return PZ_REFUTED;

  // One path to true is a model.
  for (Ref ref = models; ref != kTrue;) {
    const Node &node = algebra.store()[ref];
    const bool high = node.pos == kFalse;
    const Lit lit = positive(node.level) + !high;
    algebra.trail.clause(lit, {&lit, 1});
    ref = high ? node.neg : node.pos;
  }
  algebra.record(algebra.schedule.order);
  list_residual(algebra, {}, {});
  return PZ_DONE;
}

}  // namespace pz
