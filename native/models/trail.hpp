// The record from which a model of the residual becomes a model of the input. It is a flat list of
// steps in the input's own numbering, so trails of successive stages are simply joined. It is also
// what the map file stores: docs/formats.md describes it, and it may only ever be extended.
//
// The part of a diagram below the variables of a step has values by the time that the step is
// undone. It is written once, as shared nodes: a copy for each step would make a long clause cost
// the square of its length.
#pragma once

#include "diagram/walk.hpp"

namespace pz {

enum StepKind : int32_t { kClauseStep = 0, kCofactorStep = 1, kSearchStep = 2, kSharedStep = 3 };

class Trail {
 public:
  // A trail that outgrows limit numbers is abandoned.
  Trail(std::vector<int32_t> &steps, const Numbering &numbering, Control &control, size_t limit);

  // If the clause is false, make witness true.
  void clause(Lit witness, Span<Lit> clause);
  // The variable is true if and only if a clause of its positive cofactor is false.
  void cofactor(Level level, Ref cofactor, const Store &store);
  // Give the group values under which both BDDs hold.
  void search(Span<Level> group, Ref a, Ref b, const Store &store, Walk &walk);

  void abandon();
  bool complete() const { return complete_; }

 private:
  bool has_room(size_t nodes);
  bool share(Span<Ref> roots, const Store &store);
  uint32_t intern(const Node &node);
  uint32_t place_of(Ref ref) const { return is_sink(ref) ? ref : places_[ref]; }
  // Counted back from the newest shared node, so that it holds wherever the trail is appended.
  int32_t reference(uint32_t place) const {
    return is_sink(place) ? int32_t(place) : -int32_t(shared_.size() - place);
  }

  std::vector<int32_t> &steps_;
  const Numbering &numbering_;
  Control &control_;
  Reservation account_;
  const size_t limit_;
  bool complete_ = true;

  // Nodes are shared by their contents, so the trail does not depend on when garbage is collected.
  std::vector<Node> shared_;     // with places for children; the sinks keep 0 and 1
  std::vector<uint32_t> slots_;  // a hash table of places
  Pages<uint32_t> places_;       // by reference, since the last collection; 0 if unknown
  uint64_t collections_ = 0;
  std::vector<Ref> path_, below_;
};

}  // namespace pz
