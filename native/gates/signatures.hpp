// A hash of each signal's values on sample inputs. Only signals with the same one can be equal.
#pragma once

#include "gates/circuit.hpp"
#include "gates/meter.hpp"

namespace pz {

// The level past the circuit's stands for true.
class Signatures {
 public:
  Signatures(const Circuit &circuit, Meter &meter)
      : circuit_(circuit),
        meter_(meter),
        values_(size_t(circuit.levels) + 1, kAllRows),
        hashes_(values_.size()) {
    for (Level level = 0; level < circuit.levels; level++) {
      if (circuit.is_input(level)) inputs_.push_back(level);
    }
  }

  // The literal that is true on the first sample. Signatures are of these.
  Lit upright(Level level) const { return upright_[level]; }
  Word operator[](Level level) const { return hashes_[level]; }

  void add_random() {
    for (Level input : inputs_) values_[input] = scrambled(drawn_++);
    simulate();
  }

  // An assignment, as far as value(lit) is not 0, and its neighbours, which differ in one input.
  template <class Value>
  void add_near(Value value) {
    std::vector<Level> given;
    for (Level input : inputs_) {
      const int its = value(positive(input));
      values_[input] = its > 0 ? kAllRows : its < 0 ? 0 : scrambled(drawn_++);
      if (its) given.push_back(input);
    }
    for (size_t row = 1; row < 64 && !given.empty(); row++) {
      values_[given[scrambled(drawn_++) % given.size()]] ^= Word{1} << row;
    }
    simulate();
  }

 private:
  void simulate() {
    const auto value = [&](Lit lit) { return signed_as(lit, values_[level_of(lit)]); };
    for (const Gate &gate : circuit_.gates) {
      meter_.spend(1);
      values_[level_of(gate.output)] = signed_as(gate.output, circuit_.evaluate(gate, value));
    }
    for (Level level = 0; level < values_.size(); level++) {
      if (level == upright_.size()) upright_.push_back(positive(level) + !(values_[level] & 1));
      hashes_[level] = scrambled(hashes_[level] + value(upright_[level]));
    }
  }

  const Circuit &circuit_;
  Meter &meter_;
  std::vector<Level> inputs_;
  std::vector<Word> values_, hashes_;
  std::vector<Lit> upright_;
  uint64_t drawn_ = 0;
};

}  // namespace pz
