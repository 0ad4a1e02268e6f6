// A circuit that adds up integers two at a time and bounds the total, as pysat.integer writes one.
//
// Its gates form a tree, in which each node passes on a partial sum in a few wires. So a node has
// few states, and trying all pairs of its children's states shows all that the circuit does. No
// adder is recognised, and any way to build one will do.
//
// Both the recovery of constraints and the verifier use this, so an answer without a proof rests on
// it. The weights are only guessed, and any guess gives a true bound.
#pragma once

#include <optional>

#include "decoding/integers.hpp"
#include "formula/constraint.hpp"

namespace pz {

class SumCircuit {
 public:
  // Of each leaf. A leaf is an integer, or a variable that is none and that no clause here defines.
  struct Leaf {
    uint32_t integer;
    Level level;
    size_t values;
  };
  // What a node does with a state of each child: the new state, or kRejected.
  struct Node {
    uint32_t left, right, states;
    std::vector<uint32_t> table;  // by the left state and then the right
  };
  static constexpr uint32_t kRejected = UINT32_MAX;

  // Nothing if a gate is not defined by its clauses, or if the work runs out. Work is an entry.
  static std::optional<SumCircuit> of(const Formula &formula, const Integers &integers,
                                      Span<Index> clauses, uint64_t &work, Control &control);

  // The most that accepted values weigh, given a weight for each value of each leaf. With no such
  // values it is kNone.
  int64_t heaviest(const std::vector<std::vector<int64_t>> &weights) const;
  static constexpr int64_t kNone = INT64_MIN / 4;

  std::vector<Leaf> leaves;
  // The first are the leaves, whose states are their values. Children come before their parents.
  std::vector<Node> nodes;
};

// Whether the variable has clauses of its own that force it either way, and is no integer's.
bool is_gate(const Formula &formula, const Integers &integers, Level level);

// It adds the clauses beside the support that it has relied on.
bool follows_by_integers(const Constraint &inequality, const Formula &formula,
                         const Integers &integers, std::vector<Index> &grounds, Control &control);

}  // namespace pz
