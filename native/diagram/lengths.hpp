// Bounds on how many literals the clauses of a set have: in all, and of each sign. Nearly every
// search for subsumed clauses finds none, and these end most of them before they start.
#pragma once

#include <algorithm>
#include <cstdint>

namespace pz {

// Each field's greatest value stands for any greater one too.
struct Length {
  int16_t all;
  int8_t positive, negative;

  // Then a clause of this length subsumes none of the other.
  bool exceeds(Length other) const {
    return (all > other.all) | (positive > other.positive) | (negative > other.negative);
  }
};

struct Lengths {
  Length least, most;

  static constexpr Lengths unknown() { return {{0, 0, 0}, {INT16_MAX, INT8_MAX, INT8_MAX}}; }
  static constexpr Lengths of_no_clause() { return {unknown().most, {-1, -1, -1}}; }

  // Of a node, from its children's.
  static Lengths of(Lengths p, Lengths q, Lengths r) {
    return {combine(p.least, q.least, r.least, [](int a, int b) { return std::min(a, b); }),
            combine(p.most, q.most, r.most, [](int a, int b) { return std::max(a, b); })};
  }

 private:
  template <class Pick>
  static Length combine(Length p, Length q, Length r, Pick pick) {
    return {int16_t(std::min(pick(pick(p.all, q.all) + 1, r.all), INT16_MAX)),
            int8_t(std::min(pick(pick(p.positive + 1, q.positive), r.positive), INT8_MAX)),
            int8_t(std::min(pick(pick(p.negative, q.negative + 1), r.negative), INT8_MAX))};
  }
};

}  // namespace pz
