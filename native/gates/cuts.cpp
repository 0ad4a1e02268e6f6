#include "gates/cuts.hpp"

namespace pz {

Cuts::Cuts(const Circuit &circuit, const std::vector<Lit> &same, const effort::Sweeping &limits,
           Meter &meter)
    : circuit_(circuit),
      same_(same),
      limits_(limits),
      meter_(meter),
      depths_(size_t(circuit.levels) + 1),
      reached_(depths_.size()),
      values_(reached_.size(), kAllRows) {}

void Cuts::place(const Gate &gate) {
  uint32_t &depth = depths_[level_of(gate.output)];
  for (Lit lit : circuit_.inputs_of(gate))
    depth = std::max(depth, depths_[level_of(same_[lit])] + 1);
}

void Cuts::reach(Lit lit) {
  const Level level = level_of(same_[lit]);
  if (reached_[level] == comparison_) return;
  reached_[level] = comparison_;
  const auto is_shallower = [&](Level a, Level b) { return depths_[a] < depths_[b]; };
  leaves_.insert(std::upper_bound(leaves_.begin(), leaves_.end(), level, is_shallower), level);
}

size_t Cuts::new_leaves(const Gate &gate) const {
  const Span<Lit> inputs = circuit_.inputs_of(gate);
  const auto is_new = [&](Lit lit) { return reached_[level_of(same_[lit])] != comparison_; };
  return size_t(std::count_if(inputs.begin(), inputs.end(), is_new));
}

bool Cuts::are_equal(Lit a, Lit b) {
  reached_[circuit_.levels] = ++comparison_;
  leaves_.clear();
  window_.clear();
  reach(a);
  reach(b);
  // A cut is worth trying only if paths have met since the last.
  for (bool have_met = false;;) {
    const uint32_t next = leaves_.empty() ? kNoGate : circuit_.gate_of[leaves_.back()];
    const size_t fan_in = next == kNoGate ? 0 : circuit_.inputs_of(circuit_.gates[next]).size();
    const bool is_last = next == kNoGate || window_.size() == limits_.gates ||
                         leaves_.size() + fan_in > 3 * limits_.leaves;
    const size_t fresh = is_last ? 0 : new_leaves(circuit_.gates[next]);
    if (have_met && (is_last || fresh > 1) && leaves_.size() <= limits_.leaves) {
      if (agree(a, b)) return true;
      have_met = false;
    }
    if (is_last) return false;
    meter_.spend(fan_in);
    have_met |= fresh < fan_in;
    leaves_.pop_back();
    window_.push_back(next);
    for (Lit lit : circuit_.inputs_of(circuit_.gates[next])) reach(lit);
  }
}

bool Cuts::agree(Lit a, Lit b) {
  const auto value = [&](Lit lit) { return signed_as(same_[lit], values_[level_of(same_[lit])]); };
  const size_t in_word = std::min(leaves_.size(), kTableInputs);
  for (size_t i = 0; i < in_word; i++) values_[leaves_[i]] = kColumns[i];
  // The rows are shuffled, so that most differences show in the first word.
  for (size_t i = in_word; i < leaves_.size(); i++) values_[leaves_[i]] = scrambled(i);
  for (size_t word = 1;; word++) {
    meter_.spend(window_.size());
    for (size_t i = window_.size(); i-- > 0;) {
      const Gate &gate = circuit_.gates[window_[i]];
      values_[level_of(gate.output)] = signed_as(gate.output, circuit_.evaluate(gate, value));
    }
    if (value(a) != value(b)) return false;
    const size_t flipped = in_word + size_t(__builtin_ctzll(word));  // a Gray code
    if (flipped == leaves_.size()) return true;
    values_[leaves_[flipped]] ^= kAllRows;
  }
}

}  // namespace pz
