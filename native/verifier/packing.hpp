// Boxes that can't overlap need at least their volume: tasks on a machine their load, and
// rectangles their area. Nothing here trusts the search that has suggested the boxes.
#pragma once

#include <optional>

#include "propagation/prober.hpp"

namespace pz {

struct Packing {
  // On one axis a box reaches from its position plus `start` to its position plus `end`. The
  // position is the place of the first literal that is true, or their number if none is.
  struct Side {
    std::vector<Lit> at_most;
    int64_t start, end;
  };
  // If the literal is true, the first box ends on this axis before the second starts.
  struct Precedence {
    Lit condition;
    size_t axis, first, second;
  };
  struct Overload {
    int64_t boxes, need, room;
  };

  // Whether propagation shows that no two boxes overlap in any model.
  bool is_disjoint(Prober &prober, Control &control) const;
  // Some boxes that need more than the room within which the prober's values keep them.
  std::optional<Overload> overload(const Prober &prober) const;

  std::vector<std::vector<Side>> boxes;  // all have the same axes
  // For each pair of boxes, in the order (1, 0), (2, 0), (2, 1): one of these holds.
  std::vector<std::vector<Precedence>> choices;
};

}  // namespace pz
