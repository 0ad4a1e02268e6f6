// A formula whose symmetries are wanted: its clauses, what its units imply, and its encodings.
#pragma once

#include "formula/encodings.hpp"
#include "propagation/prober.hpp"
#include "symmetry/generators.hpp"

namespace pz {

class Subject {
 public:
  Subject(Context &context, const pz_order_models_task &task);

  // False if the units satisfy it. Else it is left in `clause`, without the false literals.
  bool shorten(Span<Lit> given, std::vector<Lit> &clause) const;
  Constraint shortened(const Constraint &given) const;

  // Finds the permutations, and notes them in the result. Returns the order of the variables, which
  // is empty unless they move enough.
  std::vector<Lit> explore(Meaning &meaning);

  // Levels beyond the formula's are fresh variables.
  int32_t name(Lit lit) const;
  std::vector<int32_t> names(Span<Lit> literals) const;
  // False if there are no names for so many.
  bool make_room_for(Level levels);

  Context &context;
  const pz_order_models_task &task;
  const Numbering numbering;
  const Formula formula;
  const std::vector<bool> is_frozen;
  const std::vector<Encoding> encodings;
  Prober prober;
  Generators generators;
  pz_order_models_result result{};
};

// Each fills in the subject's result, if there is enough to order.
void order_by_comparisons(Subject &subject);
void order_values(Subject &subject);

}  // namespace pz
