// A problem as the searches for cheap models hold it. Clauses and inequalities alike are rows.
#pragma once

#include "formula/constraint.hpp"

namespace pz {

class Problem {
 public:
  struct Term {
    Lit lit;
    int64_t weight;
  };
  struct Use {
    Index row;
    int64_t weight;
  };

  Problem(const pz_problem &given, Control &control);

  Level levels() const { return numbering.size(); }
  Index rows() const { return Index(bounds_.size()); }
  // The heaviest come first.
  Span<Term> terms(Index row) const { return terms_[row]; }
  int64_t bound(Index row) const { return bounds_[row]; }
  bool is_clause(Index row) const { return bounds_[row] == 1; }
  Span<Use> uses(Lit lit) const { return uses_[lit]; }
  int64_t cost(Lit lit) const { return costs_[lit]; }
  // Of the two literals, the one that costs nothing. If neither does, the negative one.
  Lit cheap(Level level) const { return positive(level) + !costs_[negated(positive(level))]; }

  const Numbering numbering;

 private:
  Reservation account_;
  std::vector<int64_t> bounds_, costs_;
  Lists<Term> terms_;
  Lists<Use> uses_;
};

}  // namespace pz
