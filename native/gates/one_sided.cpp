// A literal that feeds no full gate can be true whenever all clauses with its negation allow it:
// that falsifies nothing. So it is a gate, as soon as those clauses' other variables are known.
#include <algorithm>

#include "gates/meter.hpp"
#include "gates/recovery.hpp"

namespace pz {
namespace {

class OneSided {
 public:
  OneSided(Circuit &circuit, const std::vector<bool> &kept)
      : circuit_(circuit),
        meter_(circuit.control),
        known_(kept),
        unknown_(circuit.clauses.size()),
        waiting_(2 * size_t(circuit.levels)),
        is_in_gate_(circuit.clauses.size()) {
    for (const Gate &gate : circuit.gates) {
      known_[level_of(gate.output)] = true;
      for (Lit lit : circuit.inputs_of(gate)) known_[level_of(lit)] = true;
    }
    occurrences_ = GrowingLists::gathered(waiting_.size(), [&](auto put) {
      for (uint32_t c : circuit.constraints) {
        meter_.spend(1);
        for (Lit lit : circuit.clauses[c]) {
          if (!known_[level_of(lit)]) put(lit, c);
        }
      }
    });
  }

  void run() {
    std::vector<Level> loose;
    for (Lit lit = 0; lit < waiting_.size(); lit++) {
      if (known_[level_of(lit)]) continue;
      if (!is_negative(lit)) loose.push_back(level_of(lit));
      for (uint32_t c : occurrences_[lit]) unknown_[c]++;
      waiting_[lit] = uint32_t(occurrences_[lit].size());
      if (!waiting_[lit]) ready_.push_back(lit);
    }
    for (uint32_t c : circuit_.constraints) release(c);
    // Inputs occur most often.
    const auto uses = [&](Level level) {
      return occurrences_[positive(level)].size() + occurrences_[negated(positive(level))].size();
    };
    std::stable_sort(loose.begin(), loose.end(),
                     [&](Level a, Level b) { return uses(a) > uses(b); });
    for (Level level : loose) {
      while (next_ < ready_.size()) define(ready_[next_++]);
      if (!known_[level]) learn(level);
    }
    std::vector<uint32_t> &rest = circuit_.constraints;
    rest.erase(std::remove_if(rest.begin(), rest.end(), [&](uint32_t c) { return is_in_gate_[c]; }),
               rest.end());
  }

 private:
  void release(uint32_t c) {
    meter_.spend(1);
    if (unknown_[c] != 1) return;
    for (Lit lit : circuit_.clauses[c]) {
      if (!known_[level_of(lit)] && --waiting_[lit] == 0) ready_.push_back(lit);
    }
  }

  void learn(Level level) {
    known_[level] = true;
    for (Lit lit : {positive(level), negated(positive(level))}) {
      for (uint32_t c : occurrences_[lit]) {
        unknown_[c]--;
        release(c);
      }
    }
  }

  // By the clauses that hold this literal.
  void define(Lit own) {
    if (known_[level_of(own)]) return;
    std::vector<Lit> inputs;
    for (uint32_t c : occurrences_[own]) {
      const Span<Lit> clause = circuit_.clauses[c];
      std::remove_copy(clause.begin(), clause.end(), std::back_inserter(inputs), own);
      is_in_gate_[c] = true;
    }
    circuit_.append(circuit_.make_gate(negated(own), Shape::one_sided, inputs, occurrences_[own]));
    learn(level_of(own));
  }

  Circuit &circuit_;
  Meter meter_;
  GrowingLists occurrences_;
  std::vector<bool> known_;
  std::vector<uint32_t> unknown_;  // by clause: its variables that are
  std::vector<uint32_t> waiting_;  // by literal: its clauses with another unknown variable
  std::vector<bool> is_in_gate_;
  std::vector<Lit> ready_;
  size_t next_ = 0;
};

}  // namespace

void recover_one_sided_gates(Circuit &circuit, const std::vector<bool> &kept) {
  OneSided(circuit, kept).run();
}

}  // namespace pz
