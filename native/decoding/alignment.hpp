// An order of an encoding's inputs that keeps those together which the encoding joins first.
#pragma once

#include <list>
#include <unordered_map>

#include "base/numbering.hpp"

namespace pz {

class Alignment {
 public:
  static constexpr uint32_t kNone = UINT32_MAX;

  explicit Alignment(Span<Lit> inputs) {
    for (Lit lit : inputs) {
      class_of_input_[level_of(lit)] = uint32_t(classes_.size());
      leaders_.push_back(uint32_t(classes_.size()));
      classes_.push_back({lit});
    }
  }

  // kNone for an auxiliary variable.
  uint32_t class_of(Lit lit) const {
    const auto found = class_of_input_.find(level_of(lit));
    return found == class_of_input_.end() ? kNone : found->second;
  }

  // The smaller class goes on top, so that a counter's next input shares all nodes below it.
  uint32_t join(uint32_t a, uint32_t b) {
    for (uint32_t *at : {&a, &b}) {
      while (*at != kNone && leaders_[*at] != *at) *at = leaders_[*at];
    }
    if (a == kNone || b == kNone || a == b) return std::min(a, b);
    if (classes_[a].size() < classes_[b].size()) std::swap(a, b);
    classes_[a].splice(classes_[a].begin(), classes_[b]);
    return leaders_[b] = a;
  }

  std::vector<Lit> order() const {
    std::vector<Lit> inputs;
    for (const std::list<Lit> &members : classes_)
      inputs.insert(inputs.end(), members.begin(), members.end());
    return inputs;
  }

 private:
  std::unordered_map<Level, uint32_t> class_of_input_;
  std::vector<uint32_t> leaders_;
  std::vector<std::list<Lit>> classes_;
};

}  // namespace pz
