// The C function of each family of jobs.
#include "api/job.hpp"
#include "engines/engines.hpp"
#include "formats/encode.hpp"
#include "formats/formats.hpp"
#include "graph/graph.hpp"
#include "models/restore.hpp"
#include "sets/sets.hpp"

pz_job *pz_read_opb(const pz_setup *setup, const pz_read_task *task, pz_read_result *result) {
  return pz::launch(pz::read_opb, setup, task, result);
}

pz_job *pz_encode(const pz_setup *setup, const pz_encode_task *task, pz_encode_result *result) {
  return pz::launch(pz::encode, setup, task, result, pz::levels_in(task->literals));
}

pz_job *pz_read_dimacs(const pz_setup *setup, const pz_read_task *task, pz_read_result *result) {
  return pz::launch(pz::read_dimacs, setup, task, result);
}

pz_job *pz_marshal(const pz_setup *setup, const pz_marshal_task *task, pz_marshal_result *result) {
  return pz::launch(pz::marshal, setup, task, result);
}

pz_job *pz_unmarshal(const pz_setup *setup, const pz_unmarshal_task *task,
                     pz_unmarshal_result *result) {
  return pz::launch(pz::unmarshal, setup, task, result);
}

pz_job *pz_renumber(const pz_setup *setup, const pz_renumber_task *task,
                    pz_renumber_result *result) {
  return pz::launch(pz::renumber, setup, task, result);
}

pz_job *pz_split(const pz_setup *setup, const pz_split_task *task, pz_split_result *result) {
  return pz::launch(pz::split_components, setup, task, result);
}

pz_job *pz_connect(const pz_setup *setup, const pz_connect_task *task, pz_connect_result *result) {
  return pz::launch(pz::connect_across, setup, task, result);
}

pz_job *pz_order(const pz_setup *setup, const pz_order_task *task, pz_order_result *result) {
  return pz::launch(pz::order_greedily, setup, task, result);
}

pz_job *pz_eliminate(const pz_setup *setup, const pz_eliminate_task *task,
                     pz_eliminate_result *result) {
  return pz::launch(pz::eliminate, setup, task, result, pz::levels_in(task->formula));
}

pz_job *pz_restore(const pz_setup *setup, const pz_restore_task *task, pz_restore_result *result) {
  return pz::launch(pz::restore, setup, task, result);
}

pz_job *pz_build_set(const pz_setup *setup, const pz_build_set_task *task, pz_set_result *result) {
  return pz::launch(pz::build_set, setup, task, result, pz::levels_in(task->formula));
}

pz_job *pz_operate(const pz_setup *setup, const pz_operate_task *task, pz_set_result *result) {
  return pz::launch(pz::operate_on_sets, setup, task, result,
                    (task->set.size + task->other.size) / 4);
}
