// An encoding's clauses lie on short cycles. A stray clause joins variables that are far apart.
#pragma once

#include "constraints/survey.hpp"

namespace pz {

// ways is 0 for a clause that is left out. For each other, it becomes the length of the longest of
// the shortest other ways between its variables, or 0 if that is over three; and again, as stray
// clauses go. False if the time ran out.
bool find_ways_round(Survey &survey, std::vector<uint8_t> &ways);

pz_status find_part(Context &context, const pz_find_part_task &task, pz_find_part_result &result);

}  // namespace pz
