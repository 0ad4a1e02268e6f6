#include "verifier/packing.hpp"

#include <algorithm>

namespace pz {
namespace {

// With at most three axes, no volume or sum of volumes then overflows.
constexpr int64_t kLongestSide = 1 << 15;
constexpr size_t kMostAxes = 3, kMostBoxes = 1 << 10;

bool is_chain(Span<Lit> literals, Prober &prober) {
  for (size_t i = 0; i + 1 < literals.size(); i++) {
    bool is_linked = false;
    prober.for_each_binary(negated(literals[i]),
                           [&](Lit other) { is_linked |= other == literals[i + 1]; });
    if (!is_linked) return false;
  }
  return true;
}

// The second box is moved forwards step by step, and the first must always be out of its way.
bool precedes(const Packing::Side &first, const Packing::Side &second, Prober &prober) {
  const int64_t last = int64_t(second.at_most.size());
  for (int64_t position = last; position >= 0; position--) {
    if (position < last && !prober.assume(second.at_most[size_t(position)])) return true;
    if (position && prober.value(second.at_most[size_t(position - 1)]) > 0) continue;
    const int64_t latest = position + second.start - first.end;
    if (latest >= int64_t(first.at_most.size())) continue;
    if (latest < 0 || prober.value(first.at_most[size_t(latest)]) <= 0) return false;
  }
  return true;
}

bool keeps_apart(const Packing &packing, size_t a, size_t b, Span<Packing::Precedence> choices,
                 Prober &prober) {
  const size_t given = prober.trail().size();
  bool has_choice = false, holds = true;
  for (size_t i = 0; i < choices.size() && !has_choice; i++)
    has_choice = !prober.assume(negated(choices[i].condition));
  for (const auto &[condition, axis, first, second] : choices) {
    prober.backtrack(given);
    holds = holds && std::minmax(first, second) == std::minmax(a, b) &&
            axis < packing.boxes[a].size() &&
            (!prober.assume(condition) ||
             precedes(packing.boxes[first][axis], packing.boxes[second][axis], prober));
  }
  prober.backtrack(given);
  return has_choice && holds;
}

struct Window {
  int64_t from, to;
};

Window window_of(const Packing::Side &side, const Prober &prober) {
  const auto count_while = [&](auto holds) {
    return std::partition_point(side.at_most.begin(), side.at_most.end(), holds) -
           side.at_most.begin();
  };
  return {side.start + count_while([&](Lit lit) { return prober.value(lit) < 0; }),
          side.end + count_while([&](Lit lit) { return prober.value(lit) <= 0; })};
}

}  // namespace

bool Packing::is_disjoint(Prober &prober, Control &control) const {
  for (const std::vector<Side> &box : boxes) {
    if (box.size() != boxes[0].size()) return false;
    for (const Side &side : box) {
      if (!is_chain(side.at_most, prober)) return false;
    }
  }
  size_t pair = 0;
  for (size_t a = 0; a < boxes.size(); a++) {
    for (size_t b = 0; b < a; b++, pair++) {
      control.check();
      if (pair >= choices.size() || !keeps_apart(*this, a, b, choices[pair], prober)) return false;
    }
  }
  return true;
}

// For each axis and each start on it, the boxes are taken in the order of their ends.
std::optional<Packing::Overload> Packing::overload(const Prober &prober) const {
  const size_t axes = boxes.empty() ? 0 : boxes[0].size();
  if (axes > kMostAxes || boxes.size() > kMostBoxes) return std::nullopt;
  struct Placed {
    Window windows[kMostAxes];
    int64_t volume = 1;
  };
  std::vector<Placed> all;
  for (const std::vector<Side> &box : boxes) {
    Placed &placed = all.emplace_back();
    for (size_t axis = 0; axis < axes; axis++) {
      const Side &side = box.at(axis);
      const Window window = placed.windows[axis] = window_of(side, prober);
      if (side.end <= side.start || window.from < -kLongestSide || window.to > kLongestSide)
        return std::nullopt;
      placed.volume *= side.end - side.start;
    }
  }
  for (size_t axis = 0; axis < axes; axis++) {
    std::sort(all.begin(), all.end(), [&](const Placed &a, const Placed &b) {
      return a.windows[axis].to < b.windows[axis].to;
    });
    for (const Placed &earliest : all) {
      Overload load{0, 0, 0};
      Placed hull = earliest;
      for (const Placed &each : all) {
        if (each.windows[axis].from < earliest.windows[axis].from) continue;
        load = {load.boxes + 1, load.need + each.volume, 1};
        for (size_t i = 0; i < axes; i++) {
          Window &window = hull.windows[i];
          window = load.boxes == 1 ? each.windows[i]
                                   : Window{std::min(window.from, each.windows[i].from),
                                            std::max(window.to, each.windows[i].to)};
          load.room *= window.to - window.from;
        }
        if (load.need > load.room) return load;
      }
    }
  }
  return std::nullopt;
}

}  // namespace pz
