#include "diagram/splitter.hpp"

#include <algorithm>

#include "diagram/zdd.hpp"

namespace pz {

void Splitter::prepare(const Store &store, const Walk &walk) {
  entries_ = {{kTrue, store[kTrue]}, {kFalse, store[kFalse]}};
  for (Ref ref : walk.nodes()) entries_.push_back({ref, store[ref]});
  std::stable_sort(entries_.begin(), entries_.end(),
                   [](const Entry &a, const Entry &b) { return a.node.level > b.node.level; });
  std::vector<Ref> position_of(entries_.size());
  for (Ref at = 0; at < entries_.size(); at++) {
    position_of[walk.place(entries_[at].ref)] = at;
    Node &node = entries_[at].node;
    for (Ref *child : {&node.pos, &node.neg, &node.rest}) *child = position_of[walk.place(*child)];
  }
}

Parts Splitter::split(Worker &w, Level variable, std::vector<Parts> &scratch) const {
  const auto below = [&](const Entry &entry) { return entry.node.level > variable; };
  const size_t first =
      size_t(std::partition_point(entries_.begin(), entries_.end(), below) - entries_.begin());
  const auto parts = [&](Ref at) {
    return at < first ? Parts{kTrue, kTrue, entries_[at].ref} : scratch[at - first];
  };
  scratch.resize(entries_.size() - first);
  for (size_t at = first; at < entries_.size(); at++) {
    const Node &n = entries_[at].node;
    const Parts p = parts(n.pos), q = parts(n.neg), r = parts(n.rest);
    Parts &own = scratch[at - first];
    if (n.level == variable) {
      own = {p.without, q.without, r.without};
      continue;
    }
    own = {make_zdd(w, n.level, p.positive, q.positive, r.positive),
           make_zdd(w, n.level, p.negative, q.negative, r.negative), entries_[at].ref};
    if (own.positive == kTrue && own.negative == kTrue) continue;
    w.tick();
    own.without = make_zdd(w, n.level, p.without, q.without, r.without);
  }
  return scratch.back();
}

}  // namespace pz
