/* The whole boundary between Python and the native core.
 *
 * Each family of jobs is one function. It takes a setup and the family's task, and fills in the
 * family's result by the time that the job has ended. The three structs, and all that the task
 * points to, must outlive the job; all that the result points to lives as long as the job does.
 * Zero means "none" or "the default". No function throws or aborts, and a job is NULL only when
 * there is no memory for the job itself.
 *
 * cffi reads the files listed here, in this order, so they have no preprocessor lines. */
#ifndef PYSAT_ZDD_H
#define PYSAT_ZDD_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* clang-format off */
#include "interface/job.h"
#include "interface/worker.h"
#include "interface/formats.h"
#include "interface/graph.h"
#include "interface/constraints.h"
#include "interface/elimination.h"
#include "interface/arguments.h"
#include "interface/sums.h"
#include "interface/improving.h"
#include "interface/cubes.h"
#include "interface/symmetry.h"
#include "interface/circuits.h"
#include "interface/networks.h"
#include "interface/sets.h"
#include "interface/proofs.h"
/* clang-format on */

#ifdef __cplusplus
}
#endif
#endif
