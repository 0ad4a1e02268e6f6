// A fresh variable, the guard, says that some assumption is false. With it added, each assumption
// is a clause of its definition and every step still holds. The empty clause becomes the guard.
#include "proof/supposition.hpp"

#include "proof/lines.hpp"

namespace pz {
namespace {

std::vector<int32_t> some_is_false(int32_t guard, Span<int32_t> assumed) {
  std::vector<int32_t> clause{-guard};
  for (int32_t literal : assumed) clause.push_back(-literal);
  return clause;
}

Proof &proof_of(Context &context) {
  if (!context.proof) throw BadInput("there is no proof to continue");
  return *context.proof;
}

}  // namespace

pz_status suppose(Context &context, const pz_suppose_task &task, pz_suppose_result &result) {
  Proof &proof = proof_of(context);
  Lines lines(proof);
  result.guard = proof.fresh_variable();
  const std::vector<int32_t> down = some_is_false(result.guard, view(task.literals));
  result.definition = lines.define(std::vector<Name>(down.begin(), down.end())).id;
  std::vector<Id> ids;
  for (int32_t literal : view(task.literals)) ids.push_back(lines.define({result.guard, literal}).id);
  proof.begin_guard(result.guard, view(task.literals), ids);
  result.ids = context.outputs.give(std::move(ids));
  return PZ_DONE;
}

pz_status conclude(Context &context, const pz_conclude_task &task, pz_conclude_result &result) {
  Proof &proof = proof_of(context);
  const std::vector<int32_t> down = some_is_false(task.guard, view(task.literals));
  result.id = proof.end_guard({down.data() + 1, down.size() - 1}, task.definition);
  proof.remove(task.definition, down);
  return PZ_DONE;
}

}  // namespace pz
