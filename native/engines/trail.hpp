// The record from which a model of the residual becomes a model of the input. It is a flat list of
// steps in the input's own numbering, so trails of successive stages are simply joined. It is also
// what the map file stores: docs/formats.md describes it, and it may only ever be extended.
#pragma once

#include "base/context.hpp"
#include "diagram/walk.hpp"

namespace pz {

enum StepKind : int32_t { kClauseStep = 0, kCofactorStep = 1, kSearchStep = 2 };

class Trail {
 public:
  Trail(Context &context, const Numbering &numbering);

  // If the clause is false, make witness true.
  void clause(Lit witness, Span<Lit> clause);
  // The variable is true if and only if a clause of its positive cofactor is false.
  void cofactor(Level level, Ref cofactor, const Store &store, Walk &walk);
  // Give the group values under which both BDDs hold.
  void search(Span<Level> group, Ref a, Ref b, const Store &store, Walk &walk);

  void abandon();
  bool complete() const { return complete_; }

 private:
  bool copy(Span<Ref> roots, Walk &walk);

  std::vector<int32_t> &steps_;
  const Numbering &numbering_;
  Reservation account_;
  const size_t limit_;
  bool complete_ = true;
};

}  // namespace pz
