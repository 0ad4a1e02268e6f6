#include "diagram/splitter.hpp"

#include <algorithm>

#include "diagram/zdd.hpp"

namespace pz {

void Splitter::prepare(const Store &store, const Walk &walk) {
  rows_ = {{kTrue, store[kTrue]}, {kFalse, store[kFalse]}};
  for (Ref ref : walk.nodes()) rows_.push_back({ref, store[ref]});
  std::stable_sort(rows_.begin(), rows_.end(),
                   [](const Row &a, const Row &b) { return a.node.level > b.node.level; });
  std::vector<Ref> row_of(rows_.size());
  for (Ref row = 0; row < rows_.size(); row++) {
    row_of[walk.place(rows_[row].ref)] = row;
    Node &node = rows_[row].node;
    for (Ref *child : {&node.pos, &node.neg, &node.rest}) *child = row_of[walk.place(*child)];
  }
}

Parts Splitter::split(Worker &w, Level variable, std::vector<Parts> &scratch) const {
  const auto below = [&](const Row &row) { return row.node.level > variable; };
  const size_t first =
      size_t(std::partition_point(rows_.begin(), rows_.end(), below) - rows_.begin());
  const auto parts = [&](Ref row) {
    return row < first ? Parts{kTrue, kTrue, rows_[row].ref} : scratch[row - first];
  };
  scratch.resize(rows_.size() - first);
  for (size_t row = first; row < rows_.size(); row++) {
    const Node &n = rows_[row].node;
    const Parts p = parts(n.pos), q = parts(n.neg), r = parts(n.rest);
    Parts &own = scratch[row - first];
    if (n.level == variable) {
      own = {p.without, q.without, r.without};
      continue;
    }
    own = {make_zdd(w, n.level, p.positive, q.positive, r.positive),
           make_zdd(w, n.level, p.negative, q.negative, r.negative), rows_[row].ref};
    if (own.positive == kTrue && own.negative == kTrue) continue;
    w.tick();
    own.without = make_zdd(w, n.level, p.without, q.without, r.without);
  }
  return scratch.back();
}

}  // namespace pz
