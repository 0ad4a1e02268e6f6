#include "engines/buckets.hpp"

#include <algorithm>
#include <utility>

namespace pz {

Buckets::Buckets(Algebra &algebra)
    : algebra_(algebra),
      account_(algebra.job.control,
               96 * algebra.schedule.order.size() + 8 * algebra.formula.size()),
      buckets_(algebra.schedule.order.size() + 1),
      first_ranks_(algebra.job.control) {
  const std::vector<uint32_t> &ranks = algebra.schedule.rank;
  top_goes_first_ = std::is_sorted(ranks.begin(), ranks.end());
  size_.clauses = algebra.formula.size();
  for (uint32_t index = 0; index < algebra.formula.size(); index++) {
    size_t rank = last();
    for (Lit lit : algebra.formula[index]) rank = std::min<size_t>(rank, ranks[level_of(lit)]);
    buckets_[algebra.formula[index].empty() ? 0 : rank].clauses.push_back(index);
    size_.nodes += algebra.formula[index].size();
  }
}

Buckets::Contents Buckets::take(size_t first, size_t end) {
  Contents all;
  for (size_t rank = first; rank < end; rank++) {
    const Contents bucket = std::move(buckets_[rank]);
    all.clauses.insert(all.clauses.end(), bucket.clauses.begin(), bucket.clauses.end());
    all.diagrams.insert(all.diagrams.end(), bucket.diagrams.begin(), bucket.diagrams.end());
  }
  if (algebra_.reporter.enabled()) {
    for (uint32_t index : all.clauses) size_.subtract({algebra_.formula[index].size(), 1});
    for (const Root &root : all.diagrams) size_.subtract(size_of(root, algebra_.walk));
  }
  return all;
}

void Buckets::put(const Root &root) {
  if (algebra_.reporter.enabled()) size_.add(size_of(root, algebra_.walk));
  if (!is_sink(root)) buckets_[first_rank(root)].diagrams.push_back(root);
}

// Kept for each node, so that a step that changes the top of a long diagram costs just that.
size_t Buckets::first_rank(Ref root) {
  const Store &store = algebra_.store();
  const auto own_rank = [&](Ref ref) {
    return std::min<size_t>(last(), algebra_.schedule.rank[store[ref].level]);
  };
  if (top_goes_first_) return own_rank(root);
  Control &control = algebra_.job.control;
  first_ranks_.grow(store.capacity());
  if (std::exchange(collections_, control.collections) != control.collections) {
    first_ranks_.zero(first_ranks_.size());
  }
  first_ranks_[kTrue] = first_ranks_[kFalse] = UINT32_MAX;
  size_t visits = 0;
  for (path_.assign(1, root); !path_.empty();) {
    if (++visits % 65536 == 0) control.check();
    const Ref ref = path_.back();
    const Node &node = store[ref];
    uint32_t first = uint32_t(own_rank(ref) + 1);
    for (Ref child : {node.pos, node.neg, node.rest}) {
      if (first && !(first = std::min(first, first_ranks_[child]))) path_.push_back(child);
    }
    first_ranks_[ref] = first;
    if (first) path_.pop_back();
  }
  return first_ranks_[root] - 1;
}

// The largest is not walked to its end: it may be a long chain that many steps pass on.
void sort_by_size(std::vector<Root> &diagrams, Walk &walk, Level deepest) {
  std::vector<std::pair<size_t, Root>> sized;
  for (const Root &root : diagrams) sized.emplace_back(SIZE_MAX, root);
  for (size_t limit = 256, left = sized.size(); left > 1; limit *= 4) {
    for (auto &[nodes, root] : sized) {
      const Ref ref = root;
      if (nodes != SIZE_MAX || !walk.visit({&ref, 1}, limit, deepest)) continue;
      nodes = walk.nodes().size();
      left--;
    }
  }
  std::stable_sort(sized.begin(), sized.end(),
                   [](const auto &a, const auto &b) { return a.first < b.first; });
  for (size_t i = 0; i < sized.size(); i++) diagrams[i] = sized[i].second;
}

}  // namespace pz
