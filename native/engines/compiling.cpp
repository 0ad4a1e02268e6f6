#include "engines/compiling.hpp"

#include <unordered_map>

#include "diagram/leaves.hpp"
#include "networks/network.hpp"

namespace pz {
namespace {

// An edge that skips variables gets a factor in which they are free.
class BddLister {
 public:
  explicit BddLister(Algebra &algebra)
      : algebra_(algebra),
        account_(algebra.job.control),
        writer_(algebra.job.out.network, algebra.job.control),
        ranks_(algebra.numbering.size()) {
    for (Level level = 0; level < ranks_.size(); level++) {
      ranks_[level] = uint32_t(kept_.size());
      if (algebra.schedule.kept[level]) kept_.push_back(algebra.numbering.name(level));
    }
  }

  void run(Ref root) {
    algebra_.walk.visit(root);
    for (Ref ref : algebra_.walk.nodes()) {
      const Node node = algebra_.store()[ref];
      const uint32_t rank = ranks_[node.level];
      const Place low = below(rank + 1, node.pos), high = below(rank + 1, node.neg);
      places_.push_back(writer_.choice(kept_[rank], low, high));
      account_.resize(8 * places_.size() + 48 * (edges_.size() + ranges_.size()));
    }
    writer_.finish(below(0, root));
  }

 private:
  Place below(uint32_t first, Ref ref) {
    const uint32_t end =
        is_sink(ref) ? uint32_t(kept_.size()) : ranks_[algebra_.store()[ref].level];
    const Place place = places_[algebra_.walk.place(ref)];
    if (ref == kFalse || first == end) return place;
    Place &known = edges_[uint64_t{first} << 32 | ref];
    return known = known ? known : writer_.product(all_free(first, end), place);
  }

  // Split at the roundest rank, so that ranges share their halves.
  Place all_free(uint32_t first, uint32_t end) {
    const uint64_t key = uint64_t{first} << 32 | end;
    if (const auto known = ranges_.find(key); known != ranges_.end()) return known->second;
    if (first + 1 == end) return ranges_[key] = writer_.choice(kept_[first], kOne, kOne);
    const int bit = 31 - __builtin_clz(first ^ (end - 1));
    const uint32_t middle = (end - 1) >> bit << bit;
    const Place left = all_free(first, middle), right = all_free(middle, end);
    return ranges_[key] = writer_.product(left, right);
  }

  Algebra &algebra_;
  Reservation account_;
  NetworkWriter writer_;
  std::vector<uint32_t> ranks_;  // by level, among the kept ones
  std::vector<int32_t> kept_;
  std::vector<Place> places_{kOne, kZero};  // by the walk's
  std::unordered_map<uint64_t, Place> edges_, ranges_;
};

}  // namespace

void list_bdd(Algebra &algebra, Ref bdd) { BddLister(algebra).run(bdd); }

void list_terms(Algebra &algebra, Ref leaf) {
  Walk &walk = algebra.walk;
  walk.visit(leaf);
  const Reservation account(algebra.job.control, 4 * walk.nodes().size());
  NetworkWriter writer(algebra.job.out.network, algebra.job.control);
  std::vector<int32_t> lowest{0, 0};  // variable of each term
  for (Ref ref : walk.nodes()) {
    const Node node = algebra.store()[ref];
    Place a = walk.place(node.pos), b = walk.place(node.neg);
    int32_t variable = INT32_MAX;
    if (node.level == Terms::kProduct) {
      // The store's order of two factors depends on the threads, which no sample may.
      if (lowest[a] > lowest[b]) std::swap(a, b);
      writer.product(a, b);
    } else {
      writer.choice(variable = algebra.numbering.name(node.level - kFirstLeaf), a, b);
    }
    for (Place child : {a, b})
      variable = child > kZero ? std::min(variable, lowest[child]) : variable;
    lowest.push_back(variable);
  }
  writer.finish(walk.place(leaf));
}

}  // namespace pz
