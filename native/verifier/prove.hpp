// Checks an argument, and writes its proof.
//
// The verifier lies below the searches in constraints/, sums/ and arguments/, so it can include
// none of them, and it trusts nothing that they hand it. It derives each constraint from the
// clauses anew, and takes each sum in exact integers. Two things limit that where no proof is
// written. It reads encodings with the code in decoding/, as the searches do. And it takes the
// constraints that the input states as they are given.
#pragma once

#include "base/context.hpp"

namespace pz {

pz_status prove(Context &context, const pz_prove_task &task, pz_eliminate_result &result);

}  // namespace pz
