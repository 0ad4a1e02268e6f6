// An encoding is a set of clauses that stands for constraints on some inputs. Its other variables
// are auxiliary. A caller may reason on the constraints in place of the clauses only if those
// variables are private, which means that nothing else has them.
#pragma once

#include "base/context.hpp"
#include "formula/constraint.hpp"

namespace pz {

// The inequalities that have one support.
struct Encoding {
  Constraints constraints;

  const std::vector<Index> &clauses() const { return constraints[0].support; }
  bool is_exact() const;
  bool is_equation() const;
};

// Groups inequalities by their supports, and leaves out those that have none.
std::vector<Encoding> encodings_of(Constraints inequalities);

// Keeps the encodings whose auxiliary variables are private, whatever their constraints claim. Such
// a variable is not visible, and is in no other clause and no other encoding that is kept. Where
// two encodings share a clause, the earlier one is kept.
std::vector<Encoding> private_encodings(std::vector<Encoding> encodings, const Formula &formula,
                                        const std::vector<bool> &is_visible, Control &control);

pz_status replace_encodings(Context &context, const pz_replace_encodings_task &task,
                            pz_replace_encodings_result &result);
pz_status leave_out(Context &context, const pz_leave_out_task &task, pz_leave_out_result &result);

}  // namespace pz
