// Inequalities that follow from the rows, and that a fractional point violates.
#pragma once

#include "sums/relaxation.hpp"

namespace pz {

// The deepest first.
std::vector<Step> find_cuts(Rows &rows, Span<RowId> listed, Span<Level> columns, const Point &point,
                            Totals &totals, Level levels);

}  // namespace pz
