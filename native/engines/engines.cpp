#include "engines/engines.hpp"

#include "local/eliminator.hpp"
#include "local/units.hpp"

namespace pz {
namespace {

pz_status run_engine(Elimination &job) {
  switch (job.task.engine) {
    case PZ_UNITS:
      return propagate_units(job);
    case PZ_LOCAL:
      return eliminate_locally(job);
    case PZ_ZDD_BUCKETS:
    case PZ_BDD_BUCKETS: {
      const auto buckets =
          job.task.engine == PZ_ZDD_BUCKETS ? eliminate_zdd_buckets : eliminate_bdd_buckets;
      return job.task.reencodes ? refute_reencoded(job, buckets) : buckets(job);
    }
    case PZ_NUMBER_BUCKETS:
      return job.task.goal == PZ_DECIDE ? find_cheap_model(job) : eliminate_bdd_buckets(job);
    case PZ_ORIGINAL:
    case PZ_NODE:
    case PZ_CLAUSE:
      return eliminate_in_whole(job);
    case PZ_BDD_DIRECT:
    case PZ_BDD_FROM_ZDD:
      return conjoin_all(job);
  }
  throw BadInput("there is no such engine");
}

}  // namespace

pz_status eliminate(Context &context, const pz_eliminate_task &task, pz_eliminate_result &result) {
  Elimination job(context, task);
  try {
    const pz_status status = run_engine(job);
    result = job.out.give_to(context.outputs);
    return status;
  } catch (const Stop &) {
    result = job.out.give_to(context.outputs);  // a limit may leave a valid residual
    throw;
  }
}

}  // namespace pz
