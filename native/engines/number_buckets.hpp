// Bucket elimination with numbers in the leaves (Dudek, Phan and Vardi: ADDMC, AAAI 2020).
// Variables go from the top level down, so each diagram waits in the bucket of its root.
#pragma once

#include "diagram/numbers.hpp"
#include "engines/buckets.hpp"

namespace pz {

template <class Leaves>
class NumberBuckets {
 public:
  // The diagrams are BDDs.
  NumberBuckets(Algebra &algebra, const Buckets::Contents &contents)
      : algebra_(algebra),
        manager_(algebra.manager),
        account_(algebra.job.control, 100 * algebra.numbering.size() + 8 * contents.clauses.size()),
        buckets_(algebra.numbering.size() + 1) {
    for (uint32_t i : contents.clauses) {
      const Span<Lit> clause = algebra.formula[i];
      bucket_at(clause.empty() ? kNoLevel : level_of(clause[0])).clauses.push_back(i);
    }
    for (const Root &root : contents.diagrams) put(root);
  }

  // The leaf that is left of the flagged levels. Before each goes, prepare(level, product) sets the
  // leaves' argument.
  template <class Prepare>
  Root run(const std::vector<bool> &levels, Prepare prepare) {
    for (Level level = 0; level < levels.size(); level++) {
      if (!levels[level]) continue;
      const Root product = product_of(std::move(buckets_[level]));
      prepare(level, product);
      manager_.choose_group({&level, 1}, Level(levels.size()));
      const Node top = manager_[product];
      const Ref low = top.level == level ? top.pos : product,
                high = top.level == level ? top.neg : product;
      const Root sum = manager_.run([&](Worker &w) { return Numbers<Leaves>::add(w, low, high); });
      if (sum == kFalse) return sum;
      put(sum);
      algebra_.record({&level, 1});
      algebra_.reporter.send({&level, 1}, {});
    }
    return product_of(std::move(buckets_.back()));
  }

 private:
  Buckets::Contents &bucket_at(Level level) {
    return buckets_[std::min<size_t>(level, buckets_.size() - 1)];
  }
  void put(const Root &root) { bucket_at(manager_[root].level).diagrams.push_back(root); }

  Root multiply(const Root &a, const Root &b) {
    return manager_.run([&](Worker &w) { return Numbers<Leaves>::multiply(w, a, b); });
  }

  // The clauses come first, as their zeros keep the products small. Then the small diagrams.
  Root product_of(Buckets::Contents contents) {
    std::vector<Root> &all = contents.diagrams;
    Root product = algebra_.conjunction(std::move(contents.clauses));
    const auto is_constant = [&](const Root &root) { return is_leaf(manager_[root]); };
    if (std::all_of(all.begin(), all.end(), is_constant)) {
      for (size_t i = 0; i + 1 < all.size(); i += 2) all.push_back(multiply(all[i], all[i + 1]));
      return all.empty() ? product : multiply(product, all.back());
    }
    sort_by_size(all, algebra_.walk, kFirstLeaf - 1);
    for (const Root &root : all) product = multiply(product, root);
    return product;
  }

  Algebra &algebra_;
  Manager &manager_;
  Reservation account_;
  std::vector<Buckets::Contents> buckets_;  // by level, and last the leaves
};

}  // namespace pz
