// Starts a job for a family's function, which returns DONE or REFUTED and throws all else.
#pragma once

#include <functional>

#include "base/context.hpp"

namespace pz {

// levels bounds how deep the job's recursions go.
pz_job *start_job(const pz_setup &setup, size_t levels, std::function<pz_status(Context &)> work);

// As many as the formula can have.
size_t levels_in(const pz_formula &formula);

template <class Task, class Result>
pz_job *launch(pz_status (*function)(Context &, const Task &, Result &), const pz_setup *setup,
               const Task *task, Result *result, size_t levels = 0) noexcept {
  try {
    *result = {};
    return start_job(*setup, levels,
                     [=](Context &context) { return function(context, *task, *result); });
  } catch (const std::bad_alloc &) {
    return nullptr;
  }
}

}  // namespace pz
