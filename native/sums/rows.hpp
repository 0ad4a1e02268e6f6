// The inequalities of a search under its partial assignment. They are called rows, as in the matrix
// of an integer program. Each row counts its slack, and each conflict leaves a clause, with the
// rows that it follows from.
#pragma once

#include "verifier/derivation.hpp"

namespace pz {

using RowId = uint32_t;

constexpr RowId kNoRow = UINT32_MAX;

class Rows {
 public:
  struct Occurrence {
    RowId row;
    int64_t weight;
  };

  Rows(Level levels, Control &control);

  // All premises come first.
  RowId add_premise(Constraint premise);
  RowId derive(Step step);
  // From here on it propagates.
  void attach(RowId row);
  // Of a premise, and at the root. All that has been derived from it still follows.
  void raise_bound(RowId row, int64_t bound);
  // Only once. A sum that has set nothing is gone afterwards.
  void propagate_sum(Step step);

  const Constraint &operator[](RowId row) const { return rows_[row].step.result; }
  RowId premises() const { return premises_; }
  Span<Occurrence> occurrences(Lit lit) const { return occurrences_[lit]; }
  int value(Lit lit) const { return values_[lit]; }
  bool is_fixed(Level level) const { return value(positive(level)) && !causes_[level].depth; }
  const std::vector<Lit> &trail() const { return trail_; }
  size_t depth() const { return starts_.size(); }
  double activity(Level level) const { return activities_[level] / bump_; }
  // Under the assignment, so negative for a conflict.
  int64_t slack_of(const Constraint &inequality) const;
  // Of one in conflict: a clause of false literals that it implies.
  Constraint clause_against(const Constraint &inequality);

  // It may be true already.
  void decide(Lit lit);
  void backtrack(size_t depth);
  // False on a conflict.
  bool propagate();
  // From the conflict, and jumps back. It may end the search.
  void learn();
  // Ends the search with the clause that says which decisions have made the literal false.
  void reject(Lit lit);
  bool has_ended() const { return last_ != kNoRow; }

  RowId last() const { return last_; }
  // The empty clause, by a sum that would be in conflict at the root if a premise were tighter.
  RowId suppose_conflict(Step sum);

  // What the row rests on.
  void harvest(RowId last, Constraints &premises, std::vector<Step> &steps);

  uint64_t ticks = 0;

 private:
  struct Row {
    Step step;
    bool is_attached = false, is_used = false;
  };
  struct Gauge {
    int64_t slack, heaviest;
  };
  struct Cause {
    RowId reason, unit;  // the unit clause, of a literal that holds throughout
    uint32_t position, depth;
  };

  void assign(Lit lit, RowId reason);
  void force(RowId row, int64_t slack);
  void explain(const Constraint &inequality, Lit forced, std::vector<Lit> &because);
  // Replaces literals by their reasons: down to one of the last depth, or to the decisions.
  RowId resolve(std::vector<Lit> falsified, RowId conflict, bool stops_early);
  void forget_old_clauses();
  void charge(const Step &step, bool is_added);

  std::vector<Row> rows_;
  // Rows have their heaviest literals first, but an encoding follows a premise's own order.
  std::unordered_map<RowId, std::pair<std::vector<Lit>, std::vector<int64_t>>> as_given_;
  std::vector<Gauge> gauges_;
  std::vector<std::vector<Occurrence>> occurrences_;
  std::vector<RowId> learned_, passing_;  // the sums that are reasons on the trail
  RowId premises_ = 0, conflict_ = kNoRow, last_ = kNoRow;

  std::vector<int8_t> values_;
  std::vector<Cause> causes_;
  std::vector<Lit> trail_;
  std::vector<std::pair<size_t, size_t>> starts_;  // of each depth, in the trail and in passing_
  size_t propagated_ = 0;

  std::vector<double> activities_;
  double bump_ = 1;
  Marks seen_;
  Reservation account_;
  size_t bytes_;
};

}  // namespace pz
