// Directional resolution's data structure (Dechter and Rish): each clause and each diagram waits in
// the bucket of whichever of its variables goes first, so that a step touches nothing else. One
// more bucket, at the end, takes what has only kept variables.
#pragma once

#include "engines/algebra.hpp"

namespace pz {

class Buckets {
 public:
  struct Contents {
    Indices clauses;
    std::vector<Root> diagrams;
  };

  explicit Buckets(Algebra &algebra);

  size_t last() const { return buckets_.size() - 1; }
  bool is_empty(size_t rank) const {
    return buckets_[rank].clauses.empty() && buckets_[rank].diagrams.empty();
  }
  // Empties the buckets from first up to but not including end.
  Contents take(size_t first, size_t end);
  void put(const Root &root);

  // Summed over the contents; kept up only when steps are reported.
  const Size &size() const { return size_; }

  bool top_goes_first() const { return top_goes_first_; }

 private:
  size_t first_rank(Ref root);

  Algebra &algebra_;
  Reservation account_;
  std::vector<Contents> buckets_;
  bool top_goes_first_;
  Size size_;
  Pages<uint32_t> first_ranks_;  // by reference, plus one, since the last collection
  uint64_t collections_ = 0;
  std::vector<Ref> path_;
};

// Nodes below the deepest level don't count.
void sort_by_size(std::vector<Root> &diagrams, Walk &walk, Level deepest = kNoLevel - 1);

}  // namespace pz
