// A clause set as a premise of a proof. Uniting its clauses one by one would define every node on
// the way; this defines only those of the result, and takes one or two steps for each path prefix.
#pragma once

#include "diagram/lemmas.hpp"
#include "formula/formula.hpp"

namespace pz {

class Premise {
 public:
  Premise(const Formula &formula, const Numbering &numbering, const Store &store, Lemmas &lemmas,
          Proof &proof, Control &control)
      : formula_(formula),
        numbering_(numbering),
        store_(store),
        lemmas_(lemmas),
        control_(control),
        lines_(proof) {}

  // root is what build_zdd makes of the sorted clauses, none of which is empty.
  void establish(Ref root, Span<uint32_t> clauses);

 private:
  Line derive(Ref ref, const uint32_t *begin, const uint32_t *end);
  Line join(Ref ref, const Line &low, const Line &high, const Line &rest);

  const Formula &formula_;
  const Numbering &numbering_;
  const Store &store_;
  Lemmas &lemmas_;
  Control &control_;
  Lines lines_;
  std::vector<Name> prefix_;  // the literals that the clauses in hand begin with
  std::vector<Ref> chain_;    // the nodes along the rest edges, for each literal of the prefix
};

}  // namespace pz
