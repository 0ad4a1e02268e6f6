// Diagrams with numbers in their leaves (Bahar et al., ICCAD 1993), for any semiring.
//
// A leaf is a node below all variables, so leaves are unique, shared and collected like any node.
// The sinks are the semiring's one and zero, and so every BDD is such a diagram already.
#pragma once

#include "diagram/bdd.hpp"

namespace pz {

constexpr Level kFirstLeaf = Level{1} << 31;

inline bool is_leaf(const Node &node) { return node.level >= kFirstLeaf; }

// Leaves::product takes two leaves that are no sinks. Leaves::sum takes the leaves for the two
// values of the variable that goes, not both zero. Tables::argument is theirs.
template <class Leaves>
struct Numbers {
  using Plain = Bdd<false>;

  static Ref multiply(Worker &w, Ref a, Ref b) {
    order_operands(a, b);
    if (is_sink(a)) return a == kTrue ? b : a;
    const Plain::Split s = Plain::split(w, a, b);
    if (s.level >= kFirstLeaf) {
      w.tick();
      return Leaves::product(w, a, b);
    }
    Call<false> call(w, Op::multiply, a, b);
    Plain::anticipate(w, call, s);
    if (const Ref known = call.recall(); known != kNoRef) return known;
    return call.remember(Plain::descend<multiply>(w, a, b, s));
  }

  // Of the two cofactors of the chosen group's one variable.
  static Ref add(Worker &w, Ref low, Ref high) {
    if (low == kFalse && high == kFalse) return kFalse;
    const Plain::Split s = Plain::split(w, low, high);
    if (s.level >= kFirstLeaf) {
      w.tick();
      return Leaves::sum(w, low, high);
    }
    Call<false> call(w, w.tables.group_tag, low, high);
    if (const Ref known = call.recall(); known != kNoRef) return known;
    return call.remember(Plain::descend<add>(w, low, high, s));
  }
};

}  // namespace pz
