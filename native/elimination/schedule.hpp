// A task's kept variables and elimination order, as levels.
#pragma once

#include "base/numbering.hpp"

namespace pz {

struct Schedule {
  Schedule(const pz_eliminate_task &task, const Numbering &numbering)
      : kept(numbering.flags(view(task.frozen))), rank(numbering.size(), kNoLevel) {
    const std::vector<bool> named = numbering.flags(view(task.named));
    for (Level level = 0; task.has_named && level < numbering.size(); level++) {
      if (!named[level]) kept[level] = true;
    }
    size_t group = 0, left = 0;
    bool joins = false;
    for (int32_t variable : view(task.order)) {
      if (left == 0) {
        left = group < task.groups.size ? size_t(task.groups.data[group++]) : 1;
        joins = false;
      }
      left--;
      joins |= append(numbering.find(variable), joins);
    }
    for (Level level = 0; level < numbering.size(); level++) append(level, false);
  }

  std::vector<bool> kept;
  std::vector<Level> order;         // all levels that are not kept
  std::vector<uint32_t> rank;       // a level's position in order; kNoLevel if it is kept
  std::vector<bool> joins_earlier;  // by position: in one group with the position before

 private:
  bool append(Level level, bool joins) {
    if (level == kNoLevel || kept[level] || rank[level] != kNoLevel) return false;
    rank[level] = uint32_t(order.size());
    order.push_back(level);
    joins_earlier.push_back(joins);
    return true;
  }
};

}  // namespace pz
