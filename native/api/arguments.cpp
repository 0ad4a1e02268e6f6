// The C functions about arguments.
#include "arguments/arguments.hpp"

#include "api/job.hpp"
#include "constraints/boxes.hpp"
#include "constraints/locality.hpp"
#include "constraints/recovery.hpp"
#include "constraints/relations.hpp"
#include "formula/encodings.hpp"
#include "verifier/prove.hpp"

pz_job *pz_recover(const pz_setup *setup, const pz_recover_task *task, pz_recover_result *result) {
  return pz::launch(pz::recover, setup, task, result, pz::levels_in(task->formula));
}

pz_job *pz_leave_out(const pz_setup *setup, const pz_leave_out_task *task,
                     pz_leave_out_result *result) {
  return pz::launch(pz::leave_out, setup, task, result);
}

pz_job *pz_replace_encodings(const pz_setup *setup, const pz_replace_encodings_task *task,
                             pz_replace_encodings_result *result) {
  return pz::launch(pz::replace_encodings, setup, task, result);
}

pz_job *pz_weigh(const pz_setup *setup, const pz_weigh_task *task, pz_weigh_result *result) {
  return pz::launch(pz::weigh, setup, task, result);
}

pz_job *pz_read_weights(const pz_setup *setup, const pz_read_weights_task *task,
                        pz_read_weights_result *result) {
  return pz::launch(pz::read_weights, setup, task, result);
}

pz_job *pz_search(const pz_setup *setup, const pz_search_task *task, pz_search_result *result) {
  return pz::launch(pz::search, setup, task, result, pz::levels_in(task->formula));
}

pz_job *pz_prove(const pz_setup *setup, const pz_prove_task *task, pz_eliminate_result *result) {
  return pz::launch(pz::prove, setup, task, result,
                    2 * (pz::levels_in(task->formula) + task->argument.cubes.sizes.size +
                         pz::levels_in(task->argument.constraints.literals)));
}

pz_job *pz_find_part(const pz_setup *setup, const pz_find_part_task *task,
                     pz_find_part_result *result) {
  return pz::launch(pz::find_part, setup, task, result);
}

pz_job *pz_trace_units(const pz_setup *setup, const pz_trace_units_task *task,
                       pz_trace_units_result *result) {
  return pz::launch(pz::trace_units, setup, task, result);
}

pz_job *pz_relate(const pz_setup *setup, const pz_relate_task *task, pz_relate_result *result) {
  return pz::launch(pz::relate, setup, task, result);
}

pz_job *pz_pack(const pz_setup *setup, const pz_pack_task *task, pz_pack_result *result) {
  return pz::launch(pz::pack, setup, task, result);
}
