#include "engines/buckets.hpp"

namespace pz {

Buckets::Buckets(Algebra &algebra)
    : algebra_(algebra),
      account_(algebra.context.control,
               96 * algebra.schedule.order.size() + 8 * algebra.formula.size()),
      buckets_(algebra.schedule.order.size() + 1) {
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
    for (const Entry &entry : all.diagrams) size_.subtract(size_of(entry.root, algebra_.walk));
  }
  return all;
}

void Buckets::put(const Root &root) {
  if (algebra_.reporter.enabled()) size_.add(size_of(root, algebra_.walk));
  if (is_sink(root)) return;
  const auto rank_of = [&](Ref ref) -> size_t {
    return algebra_.schedule.rank[algebra_.store()[ref].level];
  };
  size_t rank = std::min(last(), rank_of(root)), nodes = 0;
  if (!top_goes_first_) {
    algebra_.walk.visit(root);
    for (Ref ref : algebra_.walk.nodes()) rank = std::min(rank, rank_of(ref));
    nodes = algebra_.walk.nodes().size();
  }
  buckets_[rank].diagrams.push_back({root, nodes});
}

}  // namespace pz
