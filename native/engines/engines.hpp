// One entry point for each kind of task. They return DONE or REFUTED, and throw all else.
#pragma once

#include "base/context.hpp"

namespace pz {

pz_status read_dimacs(Context &context);
pz_status marshal(Context &context);
pz_status unmarshal(Context &context);
pz_status renumber(Context &context);
pz_status split_components(Context &context);
pz_status connect_across(Context &context);
pz_status order_greedily(Context &context);
pz_status restore(Context &context);
pz_status eliminate_locally(Context &context);
pz_status eliminate_zdd_buckets(Context &context);
pz_status eliminate_bdd_buckets(Context &context);
pz_status eliminate_in_whole(Context &context);
pz_status conjoin_all(Context &context);
pz_status measure(Context &context);
pz_status operate_on_sets(Context &context);
pz_status elaborate(Context &context);

}  // namespace pz
