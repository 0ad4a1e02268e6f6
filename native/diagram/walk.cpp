#include "diagram/walk.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

namespace pz {

void Walk::restart() {
  for (Ref ref : nodes_) places_[ref] = 0;
  nodes_.clear();
  places_.grow(store_.capacity());
  places_[kTrue] = places_[kFalse] = 1;  // never new
}

void Walk::watch() {
  control_.check();
  account_.resize(2 * nodes_.capacity() * sizeof(Ref));
}

bool Walk::gather(Ref root, size_t limit) {
  constexpr size_t kBatch = 64;
  restart();
  if (is_sink(root)) return true;
  nodes_.push_back(root);
  places_[root] = 1;
  for (size_t next = 0, batches = 0; next < nodes_.size() && nodes_.size() <= limit;) {
    size_t count = nodes_.size();
    const size_t end = std::min(count, next + kBatch);
    nodes_.resize(count + 3 * (end - next));
    // Without a branch, as whether a child is new can't be foreseen.
    for (; next < end; next++) {
      const Node node = store_[nodes_[next]];
      for (Ref child : {node.pos, node.neg, node.rest}) {
        nodes_[count] = child;
        count += !std::exchange(places_[child], 1);
      }
    }
    nodes_.resize(count);
    if (++batches % 1024 == 0) watch();
  }
  return nodes_.size() <= limit;
}

bool Walk::visit(Span<Ref> roots, size_t limit, Level deepest) {
  restart();
  const auto is_new = [&](Ref ref) { return !places_[ref] && store_[ref].level <= deepest; };
  for (Ref root : roots) {
    path_.assign(is_new(root), root);
    while (!path_.empty()) {
      const Ref ref = path_.back();
      const Node &node = store_[ref];
      if (is_new(node.pos)) {
        path_.push_back(node.pos);
      } else if (is_new(node.neg)) {
        path_.push_back(node.neg);
      } else if (is_new(node.rest)) {
        path_.push_back(node.rest);
      } else {
        if (nodes_.size() == limit) return false;
        if (nodes_.size() % 65536 == 65535) watch();
        path_.pop_back();
        nodes_.push_back(ref);
        places_[ref] = uint32_t(nodes_.size() + 1);
      }
    }
  }
  return true;
}

// A node with both literals is two of the paper's, and the lower one may be shared.
uint64_t Walk::paper_nodes(Ref root) const {
  std::vector<std::tuple<Level, Ref, Ref>> lower;
  for (Ref ref : nodes_) {
    const Node &node = store_[ref];
    if (node.pos == kTrue || node.neg == kTrue) continue;
    const Ref alone = store_.find({node.level, kTrue, node.neg, node.rest});
    if (alone == kNoRef || !places_[alone]) lower.emplace_back(node.level, node.neg, node.rest);
  }
  std::sort(lower.begin(), lower.end());
  const auto distinct = uint64_t(std::unique(lower.begin(), lower.end()) - lower.begin());
  return nodes_.size() + distinct + (root != kTrue);
}

template <class Combine>
Natural Walk::fold(Ref root, uint64_t at_true, uint64_t at_false, Combine combine) {
  size_t bytes = nodes_.size() * sizeof(Natural);
  Reservation account(control_, bytes);
  std::vector<Natural> values{at_true, at_false};
  values.reserve(nodes_.size() + 2);
  // A value goes once its last parent has used it: a long chain's would add up to a square.
  std::vector<Ref> last_parent(nodes_.size() + 2);
  for (Ref ref : nodes_) {
    const Node &node = store_[ref];
    for (Ref child : {node.pos, node.neg, node.rest}) last_parent[place(child)] = ref;
  }
  for (Ref ref : nodes_) {
    const Node &node = store_[ref];
    values.push_back(combine(node, values));
    bytes += values.back().bytes();
    for (Ref child : {node.pos, node.neg, node.rest}) {
      if (is_sink(child) || last_parent[place(child)] != ref) continue;
      last_parent[place(child)] = kNoRef;
      bytes -= std::exchange(values[place(child)], Natural()).bytes();
    }
    if (values.size() % 1024 == 0) {
      control_.check();
      account.resize(bytes);
    }
  }
  return values[place(root)];
}

Natural Walk::clauses(Ref root) {
  const Reservation account(control_, nodes_.size() * sizeof(uint64_t));
  std::vector<uint64_t> &counts = small_counts_;
  counts.assign({0, 1});
  for (Ref ref : nodes_) {
    const Node &node = store_[ref];
    counts.push_back(counts[place(node.pos)] + counts[place(node.neg)] + counts[place(node.rest)]);
    if (counts.back() >> 62 == 0) continue;
    return fold(root, 0, 1, [&](const Node &big, const std::vector<Natural> &values) {
      Natural sum;
      for (Ref child : {big.pos, big.neg, big.rest}) sum.add(values[place(child)]);
      return sum;
    });
  }
  return counts[place(root)];
}

Natural Walk::models(Ref root, const std::vector<bool> &counted) {
  std::vector<size_t> above{0};
  for (bool counts : counted) above.push_back(above.back() + counts);
  const auto depth = [&](Ref ref) {
    return is_sink(ref) ? above.back() : above[store_[ref].level];
  };
  const auto both_halves = [&](const Node &node, const std::vector<Natural> &values) {
    Natural sum;
    for (Ref child : {node.pos, node.neg}) {
      sum.add(values[place(child)], depth(child) - above[node.level] - 1);
    }
    return sum;
  };
  Natural total;
  total.add(fold(root, 1, 0, both_halves), depth(root));
  return total;
}

}  // namespace pz
