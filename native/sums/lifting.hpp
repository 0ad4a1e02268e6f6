// Ties a capacity to the literal that opens it, which a linear program can't do by itself.
#pragma once

#include "sums/rows.hpp"

namespace pz {

// For each of these premises at most one step, whose result implies it.
std::vector<Step> find_liftings(Rows &rows, Span<RowId> listed, Level levels);

}  // namespace pz
