// An encoding's clauses lie on short cycles. A stray clause joins variables that are far apart.
#pragma once

#include "constraints/survey.hpp"

namespace pz {

// Clears, again and again, each chosen clause whose variables are not joined by other ways of at
// most three chosen clauses. False if the time ran out.
bool keep_local_clauses(Survey &survey, std::vector<bool> &is_chosen);

pz_status find_part(Context &context, const pz_find_part_task &task, pz_find_part_result &result);

}  // namespace pz
