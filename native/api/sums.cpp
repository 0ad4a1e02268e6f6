// The C functions about branch and cut.
#include "api/job.hpp"
#include "sums/tree.hpp"
#include "verifier/argument.hpp"

namespace {

pz::Tree &planted(pz_tree *owner) {
  if (!owner || !owner->tree) throw pz::BadInput("the search has not been set up");
  return *owner->tree;
}

pz_status plant(pz::Context &context, const pz_plant_task &task, pz_plant_result &result) {
  if (!task.tree) throw pz::BadInput("there is no search to set up");
  task.tree->tree = std::make_unique<pz::Tree>(task, task.tree->control);
  result.costs = context.outputs.give(task.tree->tree->costs());
  return PZ_DONE;
}

pz_status branch(pz::Context &context, const pz_branch_task &task, pz_branch_result &result) {
  pz::Tree &tree = planted(task.tree);
  try {
    return tree.advance(task, result, context.outputs);
  } catch (...) {
    task.tree->tree.reset();  // it is in no state to go on
    throw;
  }
}

pz_status harvest(pz::Context &context, const pz_harvest_task &task, pz_harvest_result &result) {
  pz::Tree &tree = planted(task.tree);
  pz::Argument argument;
  if (tree.has_model) {
    argument.model = tree.model(context.control);
    pz::require_sound(argument.model.has_value());
  } else {
    tree.harvest(argument.constraints, argument.steps);
    if (!tree.rows.has_ended())
      result.splits = context.outputs.give(tree.numbering.named(tree.best_splits()));
  }
  result.argument = argument.give_to(context.outputs, tree.numbering);
  return PZ_DONE;
}

}  // namespace

pz_tree *pz_tree_open(size_t memory_limit) { return new (std::nothrow) pz_tree(memory_limit); }

void pz_tree_free(pz_tree *tree) { delete tree; }

pz_job *pz_plant(const pz_setup *setup, const pz_plant_task *task, pz_plant_result *result) {
  return pz::launch(plant, setup, task, result);
}

pz_job *pz_branch(const pz_setup *setup, const pz_branch_task *task, pz_branch_result *result) {
  return pz::launch(branch, setup, task, result);
}

pz_job *pz_harvest(const pz_setup *setup, const pz_harvest_task *task, pz_harvest_result *result) {
  return pz::launch(harvest, setup, task, result);
}
