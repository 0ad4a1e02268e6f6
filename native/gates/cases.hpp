// Derives a clause from a few others by splitting into cases, with unit propagation in each.
#pragma once

#include "gates/circuit.hpp"
#include "gates/meter.hpp"
#include "proof/proof.hpp"

namespace pz {

class CaseProver {
 public:
  CaseProver(const Circuit &circuit, const Numbering &numbering, Proof &proof);

  // The goal must follow from the premises, which are clauses of the circuit. Cases are split on
  // their variables in the order in which they occur.
  Id derive(Span<Lit> goal, Span<uint32_t> premises);

 private:
  struct Clause {
    std::vector<Lit> literals;
    Id id;
  };
  struct Step {
    Lit lit;
    size_t reason;  // a place among the clauses
  };
  static constexpr size_t kNone = SIZE_MAX;

  void assign(Lit lit, size_t reason);
  void backtrack(size_t steps);
  size_t propagate();
  Lit open_literal() const;
  Clause explain(size_t conflict);
  Clause refute();

  const Circuit &circuit_;
  const Numbering &numbering_;
  Proof &proof_;
  Meter meter_;
  Span<Lit> goal_;
  std::vector<Clause> clauses_;  // the premises, then what the open cases have shown
  std::vector<Step> steps_;
  std::vector<bool> is_true_, is_needed_;
};

}  // namespace pz
