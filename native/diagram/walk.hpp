// One pass over a diagram, for its sizes, its variables or a copy of it.
#pragma once

#include "base/natural.hpp"
#include "diagram/store.hpp"

namespace pz {

class Walk {
 public:
  Walk(const Store &store, Control &control)
      : store_(store), control_(control), account_(control), places_(control) {}

  // Lists the nodes under the roots, children first, in an order that depends on shape alone.
  // Gives up, and returns false, at more than limit nodes. Levels past deepest are left out.
  bool visit(Span<Ref> roots, size_t limit = SIZE_MAX, Level deepest = kNoLevel - 1);
  bool visit(Ref root, size_t limit = SIZE_MAX) { return visit({&root, 1}, limit); }
  // The same nodes, quickly and in any order. Of all below, only paper_nodes may follow.
  bool gather(Ref root, size_t limit);

  const std::vector<Ref> &nodes() const { return nodes_; }
  // The sinks keep 0 and 1; nodes()[i] has i + 2.
  uint32_t place(Ref ref) const { return is_sink(ref) ? ref : places_[ref]; }

  // In the paper's nodes, which have two children, and with the 1 sink.
  uint64_t paper_nodes(Ref root) const;
  Natural clauses(Ref root);
  // Of a BDD, over the levels for which counted is set; it must have no others.
  Natural models(Ref root, const std::vector<bool> &counted);

 private:
  void restart();
  void watch();
  template <class Combine>
  Natural fold(Ref root, uint64_t at_true, uint64_t at_false, Combine combine);

  const Store &store_;
  Control &control_;
  Reservation account_;
  Pages<uint32_t> places_;
  std::vector<Ref> nodes_, path_;
  std::vector<uint64_t> small_counts_;
};

}  // namespace pz
