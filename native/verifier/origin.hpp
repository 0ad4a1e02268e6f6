// How an encoded inequality comes into a proof: as the BDD of its clauses. Those of pz_encode are
// that BDD already, and any others are projected onto its literals.
#pragma once

#include "decoding/projection.hpp"
#include "formats/encode.hpp"
#include "verifier/premises.hpp"
#include "verifier/thresholds.hpp"

namespace pz {

class Origin {
 public:
  // Gives up if the clauses are too entangled.
  Origin(const Constraint &inequality, Premises &premises, Control &control);

  // Says whether the BDD is harder to get in any order but that of the literals.
  bool needs_own_order() const;
  // What a node of the BDD costs, in lemmas.
  double cost_per_node() const;
  // The BDD has the variables in the order given.
  void establish(ThresholdBdd &bdd, Thresholds &thresholds, std::vector<int32_t> order,
                 Context &context) const;

  std::vector<Lit> literals;  // in their own order

 private:
  bool is_our_encoding(bool is_roomy, Control &control);

  const Constraint &inequality_;
  Premises &premises_;
  std::optional<EncodedDiagram> diagram_;
  std::optional<Projection> projection_;
};

}  // namespace pz
