// A formula seen as a circuit: gates without cycles, and the other clauses as constraints.
#pragma once

#include <numeric>

#include "base/control.hpp"
#include "gates/effort.hpp"
#include "gates/table.hpp"

namespace pz {

// Lists of numbers, one after the other.
class GrowingLists {
 public:
  // each(put) calls put(list, number) for all entries. It runs twice.
  template <class Each>
  static GrowingLists gathered(size_t lists, Each each) {
    GrowingLists all;
    all.starts_.resize(lists + 2);
    each([&](size_t list, uint32_t) { all.starts_[list + 2]++; });
    std::partial_sum(all.starts_.begin(), all.starts_.end(), all.starts_.begin());
    all.entries_.resize(all.starts_.back());
    each([&](size_t list, uint32_t entry) { all.entries_[all.starts_[list + 1]++] = entry; });
    all.starts_.pop_back();
    return all;
  }

  uint32_t add(Span<uint32_t> list) {
    if (entries_.size() + list.size() > INT32_MAX) throw Stop{PZ_OUT_OF_MEMORY};
    entries_.insert(entries_.end(), list.begin(), list.end());
    starts_.push_back(uint32_t(entries_.size()));
    return size() - 1;
  }
  Span<uint32_t> operator[](size_t i) const {
    return {entries_.data() + starts_[i], starts_[i + 1] - starts_[i]};
  }
  uint32_t size() const { return uint32_t(starts_.size() - 1); }
  size_t entries() const { return entries_.size(); }

 private:
  std::vector<uint32_t> entries_, starts_{0};
};

enum class Shape : uint8_t {
  conjunction,  // of its inputs; with one it is a copy, with none a constant
  table,
  one_sided  // its clauses say when output must be false; wherever it is used, true is better
};

// Its clauses allow exactly one value of the output for each assignment to the inputs.
struct Gate {
  Lit output;
  Shape shape;
  uint32_t lists;  // of the circuit: this one has its inputs, the next its clauses
  Word table;
};

constexpr uint32_t kNoGate = UINT32_MAX;

class Circuit {
 public:
  Circuit(Level variables, size_t literals, Control &its_control)
      : control(its_control), levels(variables), account_(control, bytes(variables, literals)) {}

  // With the passes over it.
  static size_t bytes(size_t variables, size_t literals) {
    return 200 * variables + (32 + 8 * effort::kGateEntries) * literals;
  }

  // The literals must be distinct, and must not point into the circuit.
  uint32_t add_clause(Span<Lit> literals, Id id) {
    ids.push_back(id);
    return clauses.add(literals);
  }
  Gate make_gate(Lit output, Shape shape, Span<Lit> from, Span<uint32_t> by, Word table = 0) {
    const Gate gate{output, shape, lists_.add(from), table};
    lists_.add(by);
    return gate;
  }
  void append(const Gate &gate) {
    gate_of[level_of(gate.output)] = uint32_t(gates.size());
    gates.push_back(gate);
  }

  Span<Lit> inputs_of(const Gate &gate) const { return lists_[gate.lists]; }
  Span<uint32_t> clauses_of(const Gate &gate) const { return lists_[gate.lists + 1]; }
  size_t gate_entries() const { return lists_.entries(); }
  const Gate &gate_at(Level level) const { return gates[gate_of[level]]; }
  bool is_input(Level level) const { return gate_of[level] == kNoGate; }

  // The values of the gate's output literal, where value(lit) gives those of its inputs.
  template <class Value>
  Word evaluate(const Gate &gate, Value value) const {
    Word all = kAllRows;
    if (gate.shape == Shape::conjunction) {
      for (Lit lit : inputs_of(gate)) all &= value(lit);
    } else if (gate.shape == Shape::one_sided) {
      for (uint32_t clause : clauses_of(gate)) {
        Word any = 0;
        for (Lit lit : clauses[clause]) any |= lit == negated(gate.output) ? 0 : value(lit);
        all &= any;
      }
    } else {
      Word arguments[kTableInputs];
      std::transform(inputs_of(gate).begin(), inputs_of(gate).end(), arguments, value);
      all = compose(gate.table, arguments, inputs_of(gate).size());
    }
    return all;
  }

  // By level: the most gates on a path from an input, without copies.
  std::vector<uint32_t> depths() const {
    std::vector<uint32_t> depth(levels);
    for (const Gate &gate : gates) {
      uint32_t deepest = 0;
      for (Lit lit : inputs_of(gate)) deepest = std::max(deepest, depth[level_of(lit)]);
      depth[level_of(gate.output)] = deepest + (inputs_of(gate).size() > 1);
    }
    return depth;
  }

  Control &control;
  const Level levels;
  GrowingLists clauses;
  std::vector<Id> ids;                // of the clauses, in the proof
  std::vector<Gate> gates;            // each after those that feed it
  std::vector<uint32_t> gate_of;      // by level
  std::vector<uint32_t> constraints;  // the clauses that belong to no gate
  std::vector<Gate> spare;            // further definitions, which the circuit does not use
  size_t directed = 0;                // gates whose clauses define no other variable

 private:
  Reservation account_;
  GrowingLists lists_;
};

}  // namespace pz
