// What some clauses allow of their inputs, as a tree of tables: each node has a few states, and its
// children's decide which. Any weights can then be tried in one pass, for the heaviest choice of
// inputs that is accepted and the lightest that is not.
//
// Both the recovery of constraints and the verifier use this, so an answer without a proof rests on
// it.
#pragma once

#include <optional>

#include "formula/constraint.hpp"

namespace pz {

struct Automaton {
  // The last state of a node rejects, and so does any other in a table.
  struct Node {
    uint32_t left, right, states;
    std::vector<uint32_t> table;  // by the left state and then the right, without their last ones
  };

  // Node 0 has one state. Then comes a leaf for each input, with one for false and one for true.
  explicit Automaton(size_t its_inputs) : inputs(its_inputs), nodes(inputs + 1, {0, 0, 3, {}}) {
    nodes[0].states = 2;
  }

  // Gives up on anything that is no tree with each input once.
  static Automaton read(Span<int32_t> numbers);
  std::vector<int32_t> written() const;

  size_t inputs;
  std::vector<Node> nodes;  // children first
};

class Weighing {
 public:
  static constexpr int64_t kNone = INT64_MIN / 4;

  // Of the accepted choices, or of the rejected ones under negated weights.
  Weighing(const Automaton &automaton, Span<int64_t> weights, bool of_accepted, Control &control);

  int64_t heaviest() const { return heaviest_; }
  // For each input the heaviest with it and without it, as far as those weigh more than this.
  std::vector<std::vector<int32_t>> choices_over(int64_t limit) const;
  // For each input what the heaviest in which it has this value weighs, or kNone.
  std::vector<int64_t> heaviest_where_each_is(bool value) const;

 private:
  struct Best {
    int64_t weight = kNone;
    uint32_t first = 0, second = 0;  // the children's states; outside, the parent's and sibling's
  };

  template <class Visit>
  void for_each_entry(const Automaton::Node &node, Visit visit) const;
  // By node and state, the heaviest choice of all other inputs.
  std::vector<std::vector<Best>> outsides() const;
  void list(uint32_t node, uint32_t state, std::vector<int32_t> &chosen) const;

  const Automaton &automaton_;
  const bool of_accepted_;
  Control &control_;
  std::vector<std::vector<Best>> inside_;
  int64_t heaviest_ = kNone;
};

// From the clauses that are Horn if all other variables count with one sign. It rejects only what
// propagation refutes. The inputs are the literals that count.
struct HornReading {
  Automaton automaton;
  std::vector<bool> is_used;  // beside the clauses
  bool is_faithful;           // it rejects all that the used clauses do
};

// Nothing if the tables would be too large. The selectors are taken to be false.
std::optional<HornReading> read_as_horn(const Formula &formula, Span<Index> clauses,
                                        Span<Lit> inputs, Span<Lit> selectors, bool counts_negated,
                                        Control &control);

}  // namespace pz
