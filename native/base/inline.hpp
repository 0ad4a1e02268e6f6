// For the parts of an inner loop or a recursive call: out of line, they cost as much again as the
// work they do, and in a large unit GCC leaves them there.
#pragma once

#define PZ_INLINE __attribute__((always_inline))
