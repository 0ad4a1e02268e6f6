// What a formula says, as a set of inequalities without its encodings' variables. Every permutation
// is checked against this, so an answer does not rest on the search that found the permutation.
#pragma once

#include <optional>

#include "base/places.hpp"
#include "formula/constraint.hpp"
#include "propagation/prober.hpp"

namespace pz {

// Of the literals. It keeps negations together, and so lists only positive ones.
class Permutation {
 public:
  using Move = std::pair<Lit, Lit>;

  explicit Permutation(std::vector<Move> moves);

  const std::vector<Move> &moves() const { return moves_; }
  Lit operator()(Lit lit) const;
  bool is_bijection() const;
  bool is_own_inverse() const;

 private:
  std::vector<Move> moves_;  // sorted
};

class Meaning {
 public:
  // Literals are sorted. Weights are empty if all are 1.
  struct Inequality {
    Span<Lit> literals;
    Span<int64_t> weights;
    int64_t bound;

    int64_t weight(size_t i) const { return weights.empty() ? 1 : weights[i]; }
    bool is_clause() const { return bound == 1; }
  };

  // For at most so many inequalities.
  Meaning(size_t most, Control &control) : account_(control, 80 * most), places_(most) {}

  // These two return false if it is there already. They take sorted literals, or a
  // tightened constraint.
  bool add_clause(Span<Lit> clause) { return add({clause, {}, 1}); }
  bool add(Constraint constraint);
  // After the last of those.
  void index(Level levels);

  Index size() const { return Index(entries_.size()); }
  Lit literal_count() const { return Lit(images_.size()); }
  size_t length() const { return literals_.size(); }
  Inequality operator[](Index i) const;
  Span<Index> occurrences(Lit lit) const { return occurrences_[lit]; }
  size_t uses(Lit lit) const { return occurrences(lit).size() + occurrences(negated(lit)).size(); }

  // kNoIndex if it is not there.
  Index find_clause(std::vector<Lit> clause) const;
  bool is_symmetric_under(const Permutation &permutation, uint64_t &ticks);

 private:
  struct Entry {
    size_t first_literal, first_weight;
    uint32_t size;
    bool has_weights;
    int64_t bound;
  };

  bool add(const Inequality &inequality);
  Index find(const Inequality &inequality) const;
  bool has_image_of(Index i);

  Reservation account_;
  Places places_;
  std::vector<Entry> entries_;
  std::vector<Lit> literals_, images_;
  std::vector<int64_t> weights_;
  Lists<Index> occurrences_;
  Marks checked_{0};
  std::vector<std::pair<Lit, int64_t>> terms_;  // this and the next two are scratch
  std::vector<Lit> sorted_literals_;
  std::vector<int64_t> sorted_weights_;
};

}  // namespace pz
