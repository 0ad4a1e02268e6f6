// The C functions that search for cheap models.
#include "api/job.hpp"
#include "engines/halves.hpp"
#include "improving/neighbourhood.hpp"
#include "improving/walker.hpp"
#include "models/appraise.hpp"
#include "propagation/completion.hpp"

namespace {

pz_status walk(pz::Context &context, const pz_walk_task &task, pz_walk_result &result) {
  if (!task.walker) throw pz::BadInput("there is no search to go on with");
  // It is put back only if nothing has failed, as it may then be in no state to go on.
  std::unique_ptr<pz::Walker> walker = std::move(task.walker->walker);
  const bool is_new = !walker;
  if (is_new) walker = std::make_unique<pz::Walker>(task.problem, task.seed, task.walker->control);
  const pz::Numbering &numbering = walker->problem.numbering;
  if (is_new || task.start.size) walker->go_on_from(numbering.internals(pz::view(task.start)));
  result.has_model = walker->walk(task.ticks, context.control);
  if (result.has_model)
    result.model = context.outputs.give(numbering.externals(walker->best_model()));
  result.has_ended = walker->has_ended();
  result.fewest_violated = walker->fewest_violated();
  task.walker->walker = std::move(walker);
  return PZ_DONE;
}

pz_status complete(pz::Context &context, const pz_complete_task &task, pz_complete_result &result) {
  const pz::Numbering numbering(pz::view(task.formula.literals));
  const pz::Formula formula(task.formula, numbering, nullptr, context.control);
  const auto model = pz::completed(formula, numbering.size(),
                                   numbering.internals(pz::view(task.values)), context.control);
  pz::require_sound(model.has_value());
  result.model = context.outputs.give(numbering.externals(*model));
  return PZ_DONE;
}

}  // namespace

pz_walker *pz_walker_open(size_t memory_limit) {
  return new (std::nothrow) pz_walker(memory_limit);
}

void pz_walker_free(pz_walker *walker) { delete walker; }

pz_job *pz_walk(const pz_setup *setup, const pz_walk_task *task, pz_walk_result *result) {
  return pz::launch(walk, setup, task, result);
}

pz_job *pz_neighbourhood(const pz_setup *setup, const pz_neighbourhood_task *task,
                         pz_neighbourhood_result *result) {
  return pz::launch(pz::neighbourhood, setup, task, result);
}

pz_job *pz_halves(const pz_setup *setup, const pz_halves_task *task, pz_halves_result *result) {
  return pz::launch(pz::halves, setup, task, result);
}

pz_job *pz_complete(const pz_setup *setup, const pz_complete_task *task,
                    pz_complete_result *result) {
  return pz::launch(complete, setup, task, result);
}

pz_job *pz_appraise(const pz_setup *setup, const pz_appraise_task *task,
                    pz_appraise_result *result) {
  return pz::launch(pz::appraise, setup, task, result);
}
