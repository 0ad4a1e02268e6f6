// The paper's two ways to the BDD of all models: clause by clause, or from the clause ZDD.
#include "engines/effort.hpp"
#include "engines/engines.hpp"
#include "engines/listing.hpp"

namespace pz {
namespace {

Root conjoin_directly(Algebra &algebra) {
  if (algebra.numbering.size() > effort::kDeep) return algebra.conjunction(algebra.all_clauses());
  Root all = algebra.manager.hold(kTrue);
  for (size_t index = 0; index < algebra.formula.size() && all != kFalse; index++) {
    all = algebra.conjoin(all, algebra.clause(index));
  }
  return all;
}

}  // namespace

pz_status conjoin_all(Elimination &job) {
  Algebra algebra(job, effort::kRoomyForOne);
  const Root models = job.task.engine == PZ_BDD_DIRECT
                          ? conjoin_directly(algebra)
                          : algebra.to_bdd(algebra.clause_set(algebra.all_clauses()));
  // As an elimination, this is one step that takes all variables.
  const Ref result = models == kFalse ? kFalse : kTrue;
  algebra.reporter.describe_conjunction(models, kTrue, result);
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
