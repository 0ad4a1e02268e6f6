// The sets of literals that some permutations map to each other.
#pragma once

#include "symmetry/meaning.hpp"

namespace pz {

class Orbits {
 public:
  explicit Orbits(Lit literals) : leaders_(literals), next_(literals), sizes_(literals, 1) {
    std::iota(leaders_.begin(), leaders_.end(), 0);
    next_ = leaders_;
  }

  void add(const Permutation &permutation) {
    for (const auto &[from, to] : permutation.moves()) {
      join(from, to);
      join(negated(from), negated(to));
    }
  }
  Lit leader(Lit lit) {
    while (leaders_[lit] != lit) lit = leaders_[lit] = leaders_[leaders_[lit]];
    return lit;
  }
  // The same for a literal and its negation.
  Lit class_of(Lit lit) { return std::min(leader(lit), leader(negated(lit))); }
  size_t size(Lit lit) { return sizes_[leader(lit)]; }
  // It leads round the orbit.
  Lit next(Lit lit) const { return next_[lit]; }

 private:
  void join(Lit a, Lit b) {
    if ((a = leader(a)) == (b = leader(b))) return;
    if (sizes_[a] < sizes_[b]) std::swap(a, b);
    leaders_[b] = a;
    sizes_[a] += sizes_[b];
    std::swap(next_[a], next_[b]);
  }

  std::vector<Lit> leaders_, next_;
  std::vector<uint32_t> sizes_;
};

}  // namespace pz
