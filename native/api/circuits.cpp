// The C functions of the jobs on circuits.
#include "circuits/circuits.hpp"

#include "api/job.hpp"

pz_job *pz_decide_circuit(const pz_setup *setup, const pz_circuit_task *task,
                          pz_eliminate_result *result) {
  return pz::launch(pz::decide_circuit, setup, task, result, pz::levels_in(task->formula));
}

pz_job *pz_survey_circuit(const pz_setup *setup, const pz_circuit_task *task,
                          pz_survey_result *result) {
  return pz::launch(pz::survey_circuit, setup, task, result);
}
