// Unit propagation on a formula that never changes, for many short probes. It is built in two
// passes without an allocation for each literal, as most formulas get only a glance.
#pragma once

#include "base/lists.hpp"
#include "formula/formula.hpp"

namespace pz {

constexpr Index kNoIndex = UINT32_MAX;

class Prober {
 public:
  // Without the clauses that are flagged as ignored, if any are given.
  Prober(const Formula &formula, Level levels, Control &control,
         const std::vector<bool> &is_ignored = {});

  int value(Lit lit) const { return values_[lit]; }
  const std::vector<Lit> &trail() const { return trail_; }
  // Whether the unit clauses alone lead to a conflict. Then every assumption fails.
  bool is_refuted() const { return is_refuted_; }

  // False on a conflict, after which the assumption must be taken back.
  bool assume(Lit lit);
  // Goes on past conflicts, to show all that the literal leads to.
  void assume_anyway(Lit lit);
  void backtrack(size_t trail_size);
  void reset() { backtrack(fixed_); }

  // Calls visit with the other literal of each binary clause that has this one.
  template <class Visit>
  void for_each_binary(Lit lit, Visit visit) {
    ticks += 4 + short_[lit].size();
    for (const Rest &rest : short_[lit]) {
      if (rest.first == rest.second) visit(rest.first);
    }
  }

  // Whether the literals together lead to a conflict. It starts from as much of the last call's
  // work as it can, so nothing but reset may come between two calls.
  bool refutes(Span<Lit> literals);
  // After that: the clauses of the conflict, in an order in which each is unit or false once all
  // the literals are assumed.
  const std::vector<Index> &explain(Span<Lit> literals);
  // The clauses that have made the literals true, and in assumptions() what those start from.
  const std::vector<Index> &trace(Span<Lit> literals);
  const std::vector<Lit> &assumptions() const { return assumptions_; }

  uint64_t ticks = 0;

 private:
  // What a literal's falsity leaves of a clause of two or three; for two, second repeats first.
  struct Rest {
    Lit first, second;
    Index clause;
  };
  struct RestOfFour {
    Lit literals[3];
    Index clause;
  };
  // A longer clause, in the lists of its two watched literals.
  struct Watched {
    Lit literals[2];
    uint32_t next[2];
    Index clause;
    uint32_t search;
  };
  struct Cause {
    Index clause;
    uint32_t position;
  };

  void assign(Lit lit, Index reason);
  template <bool Stops>
  bool propagate(size_t from);
  template <bool Stops>
  bool visit_watches(Lit lost);
  void reach(Lit lit);
  void follow_reasons();

  const Formula &formula_;
  const Control &control_;
  Reservation account_;
  Lists<Rest> short_;
  Lists<RestOfFour> of_four_;
  std::vector<Watched> watched_;
  std::vector<uint32_t> first_watch_;
  std::vector<int8_t> values_;
  std::vector<Cause> causes_;
  std::vector<Lit> trail_;
  size_t fixed_ = 0;
  bool is_refuted_ = false;
  Index conflict_ = kNoIndex;

  std::vector<std::pair<Lit, size_t>> assumed_;  // by refutes, each with the trail's size before it
  bool has_failed_ = false;                      // at the last of those
  Marks seen_;
  std::vector<Level> reached_;
  std::vector<Index> reasons_;
  std::vector<Lit> assumptions_;
};

}  // namespace pz
