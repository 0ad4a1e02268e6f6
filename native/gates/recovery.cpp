#include "gates/recovery.hpp"

#include <deque>

#include "gates/definitions.hpp"
#include "gates/meter.hpp"

namespace pz {
namespace {

Word key_of(Span<Lit> inputs) {
  Word key = 0;
  for (Lit lit : inputs) key += scrambled(level_of(lit));
  return key;
}

// The definitions on one set of variables are one relation, which can serve as only one gate.
struct Relations {
  Relations(const Circuit &circuit, const std::vector<Gate> &definitions) {
    size_t size = 2;
    while (size < 2 * definitions.size()) size *= 2;
    std::vector<uint32_t> slots(size, kNoGate);
    std::vector<Word> keys;
    Meter meter(circuit.control);
    for (const Gate &gate : definitions) {
      meter.spend(circuit.inputs_of(gate).size());
      const Word key = key_of({&gate.output, 1}) + key_of(circuit.inputs_of(gate));
      size_t at = key & (size - 1);
      while (slots[at] != kNoGate && keys[slots[at]] != key) at = (at + 1) & (size - 1);
      if (slots[at] == kNoGate) {
        slots[at] = uint32_t(keys.size());
        keys.push_back(key);
      }
      of.push_back(slots[at]);
    }
    members = GrowingLists::gathered(keys.size(), [&](auto put) {
      for (uint32_t i = 0; i < of.size(); i++) put(of[i], i);
    });
  }

  bool is_directed(uint32_t definition) const { return members[of[definition]].size() == 1; }

  std::vector<uint32_t> of;  // by definition
  GrowingLists members;
};

// Guesses the inputs by taking the circuit apart from its outputs: a variable that is in only one
// relation, which defines it, is that relation's output. This directs XORs, which show no
// direction.
class Peeling {
 public:
  Peeling(const Circuit &circuit, const std::vector<Gate> &definitions, const Relations &relations,
          const std::vector<bool> &known)
      : meter_(circuit.control),
        is_live_(relations.members.size()),
        uses_(circuit.levels),
        ways_(circuit.levels),
        directed_ways_(circuit.levels),
        doubt_(circuit.levels) {
    // As in an adder cell, an XOR likely has the same inputs as a directed gate beside it.
    std::vector<Word> directed;
    const auto key = [&](uint32_t i) { return key_of(circuit.inputs_of(definitions[i])); };
    for (uint32_t i = 0; i < definitions.size(); i++) {
      if (relations.is_directed(i) && !known[level_of(definitions[i].output)])
        directed.push_back(key(i));
    }
    std::sort(directed.begin(), directed.end());
    const auto has_sibling = [&](uint32_t i) {
      return std::binary_search(directed.begin(), directed.end(), key(i));
    };
    std::vector<Level> list;
    for (uint32_t r = 0; r < relations.members.size(); r++) {
      list.clear();
      const Span<uint32_t> members = relations.members[r];
      const bool is_cell =
          members.size() > 1 && std::any_of(members.begin(), members.end(), has_sibling);
      for (uint32_t i : members) {
        if (is_cell && !has_sibling(i)) continue;
        const Level output = level_of(definitions[i].output);
        if (!known[output] && (list.empty() || list.back() != output)) list.push_back(output);
      }
      outputs_.add(list);
      is_live_[r] = !list.empty();
      list.clear();
      if (is_live_[r]) {
        const Gate &gate = definitions[relations.members[r][0]];
        list.push_back(level_of(gate.output));
        for (Lit lit : circuit.inputs_of(gate)) list.push_back(level_of(lit));
      }
      variables_.add(list);
      count(r, 1);
    }
    relations_of_ = GrowingLists::gathered(circuit.levels, [&](auto put) {
      for (uint32_t r = 0; r < variables_.size(); r++) {
        for (Level level : variables_[r]) put(level, r);
      }
    });
  }

  // All variables, the likeliest inputs first.
  std::vector<Level> run() {
    for (Level level = 0; level < uses_.size(); level++) offer(level);
    for (uint32_t next = 0; next < is_live_.size();) {
      const auto queue = std::find_if(tops_, tops_ + 3, [](auto &it) { return !it.empty(); });
      if (queue == tops_ + 3) {
        remove(next++, kNearDropped);  // only cycles are left
        continue;
      }
      const Level top = queue->front();
      queue->pop_front();
      if (!uses_[top] || doubt_[top] == kOutput) continue;
      const Doubt others = queue == tops_ ? kNone : kNearDropped;
      doubt_[top] = kOutput;
      for (uint32_t r : relations_of_[top]) remove(r, others);
    }
    std::vector<Level> order;
    for (Doubt doubt : {kNone, kNearDropped, kOutput}) {
      for (Level level = 0; level < doubt_.size(); level++) {
        if (doubt_[level] == doubt) order.push_back(level);
      }
    }
    return order;
  }

 private:
  enum Doubt : uint8_t { kNone, kNearDropped, kOutput };

  void count(uint32_t relation, int change) {
    meter_.spend(1 + variables_[relation].size());
    for (Level level : variables_[relation]) uses_[level] += change;
    for (Level level : outputs_[relation]) {
      ways_[level] += change;
      if (outputs_[relation].size() == 1) directed_ways_[level] += change;
    }
  }

  // Where no output is certain, one that is defined several times is likelier than an XOR's.
  void offer(Level level) {
    if (!uses_[level] || uses_[level] != ways_[level]) return;
    const bool is_certain = uses_[level] == 1 || uses_[level] == directed_ways_[level];
    tops_[is_certain ? 0 : directed_ways_[level] ? 1 : 2].push_back(level);
  }

  void remove(uint32_t relation, Doubt doubt) {
    if (!is_live_[relation]) return;
    is_live_[relation] = false;
    count(relation, -1);
    for (Level level : outputs_[relation]) doubt_[level] = std::max(doubt_[level], doubt);
    for (Level level : variables_[relation]) offer(level);
  }

  Meter meter_;
  GrowingLists variables_, outputs_, relations_of_;
  std::vector<bool> is_live_;
  std::vector<int> uses_, ways_, directed_ways_;  // live relations with a variable; that define it
  std::vector<Doubt> doubt_;
  std::deque<Level> tops_[3];  // breadth first: an input is alone in a relation only at the end
};

// Takes each definition once its inputs are known, and a further input only when there is none.
class Recovery {
 public:
  explicit Recovery(Circuit &circuit)
      : circuit_(circuit),
        meter_(circuit.control),
        definitions_(find_definitions(circuit)),
        relations_(circuit, definitions_),
        readers_(GrowingLists::gathered(circuit.levels,
                                        [&](auto put) {
                                          for (uint32_t i = 0; i < definitions_.size(); i++) {
                                            meter_.spend(1);
                                            for (Lit lit : inputs(i)) put(level_of(lit), i);
                                          }
                                        })),
        known_(circuit.levels),
        has_wide_definition_(circuit.levels),
        is_taken_(definitions_.size()) {}

  void run() {
    circuit_.gate_of.assign(circuit_.levels, kNoGate);
    std::vector<bool> is_defined(circuit_.levels);
    for (uint32_t i = 0; i < definitions_.size(); i++) {
      missing_.push_back(uint32_t(inputs(i).size()));
      is_defined[output(i)] = true;
      if (inputs(i).size() > 1) has_wide_definition_[output(i)] = true;
    }
    for (Level level = 0; level < circuit_.levels; level++) {
      if (!is_defined[level]) learn(level);
    }
    take_ready();
    if (std::find(known_.begin(), known_.end(), false) != known_.end()) {
      for (Level level : Peeling(circuit_, definitions_, relations_, known_).run()) {
        if (!known_[level]) learn(level);
        take_ready();
      }
    }
    list_the_rest();
  }

 private:
  Span<Lit> inputs(uint32_t i) const { return circuit_.inputs_of(definitions_[i]); }
  Level output(uint32_t i) const { return level_of(definitions_[i].output); }

  // An equivalence between two gates is likely what the formula asks, and no part of the circuit.
  size_t rank(uint32_t i) const {
    if (inputs(i).size() == 1) return has_wide_definition_[output(i)] ? 2 : 0;
    return relations_.is_directed(i) ? 0 : 1;
  }

  void learn(Level level) {
    known_[level] = true;
    meter_.spend(1 + readers_[level].size());
    for (uint32_t i : readers_[level]) {
      if (--missing_[i] == 0) ready_[rank(i)].push_back(i);
    }
  }

  void take_ready() {
    for (size_t rank = 0; rank < 3;) {
      if (next_[rank] == ready_[rank].size()) {
        rank++;
        continue;
      }
      const uint32_t i = ready_[rank][next_[rank]++];
      if (known_[output(i)]) continue;
      is_taken_[i] = true;
      circuit_.append(definitions_[i]);
      circuit_.directed += relations_.is_directed(i);
      learn(output(i));
      rank = 0;
    }
  }

  void list_the_rest() {
    std::vector<bool> is_in_gate(circuit_.clauses.size());
    for (uint32_t i = 0; i < definitions_.size(); i++) {
      meter_.spend(1);
      if (!is_taken_[i]) circuit_.spare.push_back(definitions_[i]);
      if (!is_taken_[i]) continue;
      for (uint32_t c : circuit_.clauses_of(definitions_[i])) is_in_gate[c] = true;
    }
    for (uint32_t c = 0; c < is_in_gate.size(); c++) {
      if (!is_in_gate[c]) circuit_.constraints.push_back(c);
    }
  }

  Circuit &circuit_;
  Meter meter_;
  const std::vector<Gate> definitions_;
  const Relations relations_;
  const GrowingLists readers_;
  std::vector<bool> known_, has_wide_definition_, is_taken_;
  std::vector<uint32_t> missing_, ready_[3];
  size_t next_[3] = {};
};

}  // namespace

void recover_gates(Circuit &circuit) { Recovery(circuit).run(); }

}  // namespace pz
