// The C function about networks.
#include "api/job.hpp"
#include "networks/queries.hpp"

pz_job *pz_query(const pz_setup *setup, const pz_query_task *task, pz_query_result *result) {
  return pz::launch(pz::query, setup, task, result);
}
