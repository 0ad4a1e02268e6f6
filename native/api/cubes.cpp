// The C function that splits a cube.
#include "api/job.hpp"
#include "propagation/look_ahead.hpp"

pz_job *pz_look_ahead(const pz_setup *setup, const pz_look_ahead_task *task,
                      pz_look_ahead_result *result) {
  return pz::launch(pz::look_ahead, setup, task, result);
}
