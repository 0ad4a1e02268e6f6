#include "models/trail.hpp"

#include <utility>

namespace pz {

Trail::Trail(std::vector<int32_t> &steps, const Numbering &numbering, Control &control,
             size_t limit)
    : steps_(steps),
      numbering_(numbering),
      control_(control),
      account_(control_),
      limit_(limit),
      shared_(2),
      places_(control_) {}

void Trail::clause(Lit witness, Span<Lit> clause) {
  steps_.insert(steps_.end(), {kClauseStep, int32_t(clause.size()), numbering_.external(witness)});
  for (Lit lit : clause) {
    if (lit != witness) steps_.push_back(numbering_.external(lit));
  }
}

void Trail::abandon() {
  complete_ = false;
  steps_ = std::vector<int32_t>();
  shared_ = std::vector<Node>();
  slots_ = std::vector<uint32_t>();
  account_.resize(0);
}

bool Trail::has_room(size_t nodes) {
  const size_t size = steps_.size() + 4 * nodes;
  if (!complete_ || size >= limit_) {
    abandon();
    return false;
  }
  if (shared_.size() + nodes > INT32_MAX) throw Stop{PZ_OUT_OF_MEMORY};
  // Twice, for the vectors' growth and for the caller's copy.
  account_.resize(2 * (sizeof(int32_t) * (size + slots_.size()) + sizeof(Node) * shared_.size()));
  return true;
}

// Writes the node unless it is there already.
uint32_t Trail::intern(const Node &node) {
  const auto slot_of = [&](const Node &wanted) -> uint32_t & {
    for (size_t at = Store::hash(wanted) >> 32;; at++) {
      uint32_t &slot = slots_[at & (slots_.size() - 1)];
      if (!slot || shared_[slot] == wanted) return slot;
    }
  };
  if (2 * shared_.size() > slots_.size()) {
    slots_.assign(std::max<size_t>(64, 2 * slots_.size()), 0);
    for (uint32_t place = 2; place < shared_.size(); place++) slot_of(shared_[place]) = place;
  }
  uint32_t &slot = slot_of(node);
  if (slot) return slot;
  steps_.insert(steps_.end(), {numbering_.name(node.level), reference(node.pos),
                               reference(node.neg), reference(node.rest)});
  shared_.push_back(node);
  return slot = uint32_t(shared_.size() - 1);
}

bool Trail::share(Span<Ref> roots, const Store &store) {
  if (!has_room(0)) return false;
  places_.grow(store.capacity());
  if (std::exchange(collections_, control_.collections) != control_.collections) {
    places_.zero(places_.size());
  }
  const size_t start = steps_.size(), known = shared_.size();
  steps_.insert(steps_.end(), {kSharedStep, 0});
  const auto is_new = [&](Ref ref) { return !is_sink(ref) && !places_[ref]; };
  for (Ref root : roots) {
    for (path_.assign(is_new(root), root); !path_.empty();) {
      const Node &n = store[path_.back()];
      if (const Ref child = is_new(n.pos) ? n.pos : is_new(n.neg) ? n.neg : n.rest; is_new(child)) {
        path_.push_back(child);
        continue;
      }
      places_[path_.back()] = intern({n.level, place_of(n.pos), place_of(n.neg), place_of(n.rest)});
      path_.pop_back();
      steps_[start + 1] = int32_t(shared_.size() - known);  // a limit must find the trail whole
      if (shared_.size() % 4096) continue;
      control_.check();
      if (!has_room(0)) return false;
    }
  }
  if (shared_.size() == known) steps_.resize(start);
  return has_room(0);
}

void Trail::cofactor(Level level, Ref cofactor, const Store &store) {
  if (!share({&cofactor, 1}, store)) return;
  steps_.insert(steps_.end(),
                {kCofactorStep, numbering_.name(level), reference(place_of(cofactor)), 0});
}

void Trail::search(Span<Level> group, Ref a, Ref b, const Store &store, Walk &walk) {
  if (!has_room(0)) return;
  const Level deepest = *std::max_element(group.begin(), group.end());
  const Ref roots[] = {a, b};
  if (!walk.visit({roots, 2}, (limit_ - steps_.size()) / 4, deepest)) return abandon();
  const auto is_below = [&](Ref ref) { return store[ref].level > deepest; };
  below_.clear();
  std::copy_if(roots, roots + 2, std::back_inserter(below_), is_below);
  for (Ref ref : walk.nodes()) {
    for (Ref child : {store[ref].pos, store[ref].neg}) {
      if (is_below(child)) below_.push_back(child);
    }
  }
  if (!share(below_, store) || !has_room(walk.nodes().size())) return;

  const auto place = [&](Ref ref) {
    return is_below(ref) ? reference(place_of(ref)) : int32_t(walk.place(ref));
  };
  steps_.insert(steps_.end(), {kSearchStep, int32_t(group.size())});
  for (Level level : group) steps_.push_back(numbering_.name(level));
  steps_.insert(steps_.end(), {place(a), place(b), int32_t(walk.nodes().size())});
  for (Ref ref : walk.nodes()) {
    const Node &n = store[ref];
    steps_.insert(steps_.end(),
                  {numbering_.name(n.level), place(n.pos), place(n.neg), int32_t(n.level)});
  }
}

}  // namespace pz
