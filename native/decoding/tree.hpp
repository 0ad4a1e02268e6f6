// A binary tree that grows from its leaves, as the readers of encodings find which parts meet.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

namespace pz {

// Nodes are numbered as they are added, so children come before their parents.
class GrowingTree {
 public:
  static constexpr uint32_t kNowhere = UINT32_MAX;

  struct Node {
    uint32_t left = kNowhere, right = kNowhere, parent = kNowhere;
  };

  uint32_t add(uint32_t left = kNowhere, uint32_t right = kNowhere) {
    const uint32_t node = size();
    for (uint32_t child : {left, right}) {
      if (child != kNowhere) nodes_[child].parent = node;
    }
    nodes_.push_back({left, right});
    return node;
  }

  // The lowest node above both, which is new if they have had none. Either may be kNowhere.
  uint32_t joined(uint32_t a, uint32_t b) {
    if (a == kNowhere || b == kNowhere) return std::min(a, b);
    while (a != b) {
      if (a > b) std::swap(a, b);
      if (nodes_[a].parent != kNowhere) {
        a = nodes_[a].parent;
      } else if (nodes_[b].parent != kNowhere) {
        b = nodes_[b].parent;
      } else {
        return add(a, b);
      }
    }
    return a;
  }

  bool has_one_root() const {
    uint32_t roots = 0;
    for (const Node &node : nodes_) roots += node.parent == kNowhere;
    return roots == 1;
  }

  uint32_t size() const { return uint32_t(nodes_.size()); }
  const Node &operator[](uint32_t node) const { return nodes_[node]; }

 private:
  std::vector<Node> nodes_;
};

}  // namespace pz
