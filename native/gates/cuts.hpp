// Compares two signals as functions of a cut below them (Kuehlmann and Krohm, DAC 1997). The cut
// moves towards the inputs, deepest gate first, and is tried wherever it is narrow. At such widths
// a truth table is quicker than a BDD.
#pragma once

#include "gates/circuit.hpp"
#include "gates/meter.hpp"

namespace pz {

class Cuts {
 public:
  // same gives each literal's representative. The level past the circuit's stands for true.
  Cuts(const Circuit &circuit, const std::vector<Lit> &same, const effort::Sweeping &limits,
       Meter &meter);

  // For each gate in turn, before it is compared: its depth is that over the representatives.
  void place(const Gate &gate);
  // False also where no cut shows it.
  bool are_equal(Lit a, Lit b);
  // The gates above the cut that did, deepest first.
  const std::vector<uint32_t> &window() const { return window_; }

 private:
  void reach(Lit lit);
  size_t new_leaves(const Gate &gate) const;
  bool agree(Lit a, Lit b);

  const Circuit &circuit_;
  const std::vector<Lit> &same_;
  const effort::Sweeping limits_;
  Meter &meter_;
  std::vector<uint32_t> depths_;
  std::vector<uint32_t> reached_;  // by level: the last comparison that did
  uint32_t comparison_ = 0;
  std::vector<Level> leaves_;  // the next to open is last
  std::vector<uint32_t> window_;
  std::vector<Word> values_;
};

}  // namespace pz
