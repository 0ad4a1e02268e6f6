#include "circuits/constraints.hpp"

#include "circuits/effort.hpp"
#include "formula/formula.hpp"
#include "gates/prover.hpp"
#include "propagation/propagator.hpp"

namespace pz {

void rewrite_constraints(Circuit &circuit, const Numbering &numbering, Proof *proof) {
  Prover prover(circuit, numbering, proof);
  Meter meter(circuit.control);
  std::vector<uint32_t> rewritten, premises;
  std::vector<Lit> clause;
  for (uint32_t c : circuit.constraints) {
    meter.spend(circuit.clauses[c].size());
    clause.clear();
    premises.assign(1, c);
    bool holds = false;
    for (Lit lit : circuit.clauses[c]) {
      const Gate *gate =
          circuit.is_input(level_of(lit)) ? nullptr : &circuit.gate_at(level_of(lit));
      if (!gate || circuit.inputs_of(*gate).size() > 1) {
        clause.push_back(lit);
        continue;
      }
      for (uint32_t its : circuit.clauses_of(*gate)) premises.push_back(its);
      for (Lit original : circuit.inputs_of(*gate)) clause.push_back(original ^ lit ^ gate->output);
      holds |= circuit.inputs_of(*gate).empty() && lit == gate->output;
    }
    if (holds || !normalise(clause)) continue;
    if (premises.size() > 1) c = circuit.add_clause(clause, prover.derive(clause, premises));
    rewritten.push_back(c);
  }
  circuit.constraints = std::move(rewritten);
}

bool refute_by_probing(const Circuit &circuit, const Numbering &numbering, Proof *proof) {
  Propagator propagator(numbering.names(), proof);
  const Reservation account(circuit.control, propagator.bytes() + 32 * circuit.clauses.entries());
  Meter meter(circuit.control);
  const auto insert = [&](uint32_t c) {
    meter.spend(1);
    // The propagator would delete a repeated unit from the proof.
    const Span<Lit> clause = circuit.clauses[c];
    if (clause.size() != 1 || propagator.value(clause[0]) <= 0) {
      propagator.insert(clause, circuit.ids[c]);
    }
  };
  for (const Gate &gate : circuit.gates) {
    for (uint32_t c : circuit.clauses_of(gate)) insert(c);
  }
  for (uint32_t c : circuit.constraints) insert(c);
  propagator.propagate_fixed();

  const uint64_t limit =
      propagator.ticks + effort::kConstraintProbeTicks * circuit.clauses.entries();
  std::vector<bool> is_tried(2 * size_t(circuit.levels));
  std::vector<Lit> implied;
  for (uint32_t c : circuit.constraints) {
    for (Lit lit : circuit.clauses[c]) {
      if (propagator.refuted() || propagator.ticks > limit) return propagator.refuted();
      if (is_tried[lit] || propagator.value(lit)) continue;
      is_tried[lit] = true;
      circuit.control.check();
      if (!propagator.fails(lit, implied)) continue;
      const Lit unit = negated(lit);
      propagator.insert({&unit, 1}, propagator.log({&unit, 1}, propagator.hints));
      propagator.propagate_fixed();
    }
  }
  return propagator.refuted();
}

}  // namespace pz
