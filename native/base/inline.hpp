// Marks the parts of a recursive operation on diagrams, or of another innermost loop. A call to one
// would cost as much as the work that it does.
#pragma once

#define PZ_INLINE __attribute__((always_inline))
