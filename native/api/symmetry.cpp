// The C function about symmetry.
#include "symmetry/symmetry.hpp"

#include "api/job.hpp"

pz_job *pz_order_models(const pz_setup *setup, const pz_order_models_task *task,
                        pz_order_models_result *result) {
  return pz::launch(pz::order_models, setup, task, result);
}
