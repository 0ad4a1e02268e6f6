// The C functions about proofs.
#include "api/job.hpp"
#include "checker/lrat.hpp"
#include "hints/elaborate.hpp"
#include "proof/proof.hpp"
#include "proof/supposition.hpp"

namespace {

pz_status check(pz::Context &context, const pz_check_task &task, pz_check_result &result) {
  const auto clauses = [](const pz_formula &f) {
    return lrat::Clauses{f.literals.data, f.sizes.data, f.sizes.size};
  };
  const lrat::Target target{clauses(task.target), task.variables};
  pz::Reservation account(context.control);
  const lrat::Watch watch = [&](size_t bytes) {
    context.control.check();
    account.resize(bytes);
  };
  lrat::Verdict verdict = lrat::check(clauses(task.formula), task.lrat_file,
                                      task.has_target ? &target : nullptr, watch);
  result = {verdict.verified, verdict.steps, verdict.failing,
            context.outputs.give(std::move(verdict.reason))};
  return PZ_DONE;
}

pz_status forget(pz::Context &context, const pz_forget_task &task, pz_forget_result &result) {
  if (!context.proof) throw pz::BadInput("there is no proof to continue");
  pz::for_each_clause(task.formula, [&](size_t i, pz::Span<int32_t> clause) {
    context.proof->remove(pz::id_of(task.formula, i), clause);
    result.deleted++;
  });
  return PZ_DONE;
}

}  // namespace

pz_job *pz_forget(const pz_setup *setup, const pz_forget_task *task, pz_forget_result *result) {
  return pz::launch(forget, setup, task, result);
}

pz_job *pz_check(const pz_setup *setup, const pz_check_task *task, pz_check_result *result) {
  return pz::launch(check, setup, task, result);
}

pz_job *pz_elaborate(const pz_setup *setup, const pz_elaborate_task *task,
                     pz_elaborate_result *result) {
  return pz::launch(pz::elaborate, setup, task, result);
}

pz_job *pz_suppose(const pz_setup *setup, const pz_suppose_task *task, pz_suppose_result *result) {
  return pz::launch(pz::suppose, setup, task, result);
}

pz_job *pz_conclude(const pz_setup *setup, const pz_conclude_task *task,
                    pz_conclude_result *result) {
  return pz::launch(pz::conclude, setup, task, result);
}

pz_proof *pz_proof_open(int file, int lrat, int binary, int64_t clauses, int32_t variables) {
  try {
    return reinterpret_cast<pz_proof *>(new pz::Proof(file, lrat, binary, clauses, variables));
  } catch (const std::bad_alloc &) {
    return nullptr;
  }
}

int64_t pz_proof_added(const pz_proof *proof) {
  return reinterpret_cast<const pz::Proof *>(proof)->added();
}

int32_t pz_proof_variables(const pz_proof *proof) {
  return reinterpret_cast<const pz::Proof *>(proof)->variables();
}

void pz_proof_free(pz_proof *proof) { delete reinterpret_cast<pz::Proof *>(proof); }
