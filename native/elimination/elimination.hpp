// What an engine has at hand: the task, its job, and what it has reached so far.
#pragma once

#include "base/context.hpp"
#include "elimination/effort.hpp"

namespace pz {

struct Reached {
  bool has_residual = false;
  Clauses residual;
  std::vector<int32_t> eliminated, trail;
  Natural models;
  Size unlisted;
  Clauses core;
  std::vector<int32_t> network;

  pz_eliminate_result give_to(Outputs &outputs) {
    return {has_residual,
            outputs.give(std::move(residual)),
            outputs.give(std::move(eliminated)),
            outputs.give(std::move(trail)),
            outputs.give(models),
            outputs.give(unlisted),
            outputs.give(std::move(core)),
            outputs.give(std::move(network))};
  }
};

struct Elimination {
  Elimination(Context &its_context, const pz_eliminate_task &its_task)
      : context(its_context), control(context.control), proof(context.proof), task(its_task) {}

  size_t trail_limit() const {
    if (task.goal == PZ_COUNT || task.goal == PZ_COMPILE) return 0;
    if (task.goal != PZ_DECIDE || task.full_trail) return SIZE_MAX;
    if (context.setup.tiny_tables) return context.setup.tiny_tables;
    return effort::kShortTrail + effort::kTrailPerLiteral * task.formula.literals.size;
  }

  Context &context;
  Control &control;
  Proof *const proof;
  const pz_eliminate_task &task;
  Reached out;
  int32_t highest_reported = INT32_MAX;  // any variable above it is the engine's own
};

}  // namespace pz
