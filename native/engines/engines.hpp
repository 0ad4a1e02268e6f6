// The engines. Each returns DONE or REFUTED, and throws all else.
#pragma once

#include "elimination/elimination.hpp"

namespace pz {

pz_status eliminate_zdd_buckets(Elimination &job);
pz_status eliminate_bdd_buckets(Elimination &job);
pz_status find_cheap_model(Elimination &job);
pz_status refute_reencoded(Elimination &job, pz_status (*buckets)(Elimination &));
pz_status eliminate_in_whole(Elimination &job);
pz_status conjoin_all(Elimination &job);

// Runs the task's engine.
pz_status eliminate(Context &context, const pz_eliminate_task &task, pz_eliminate_result &result);

}  // namespace pz
