// The linear program of a search, as its caller is to hold it. An inequality that stands out, such
// as a bound on a cost, is no row of it but its objective: then branches can be compared by how
// much room they leave.
#pragma once

#include <optional>

#include "sums/rows.hpp"

namespace pz {

// Of each variable, in a solution of the program.
class Point {
 public:
  explicit Point(Level levels) : values_(levels) {}

  double operator[](Lit lit) const {
    return is_negative(lit) ? 1 - values_[level_of(lit)] : values_[level_of(lit)];
  }
  void set(Level level, double value) { values_[level] = value; }
  bool is_fractional(Lit lit) const;
  // By how much it satisfies the inequality.
  double room_in(const Constraint &inequality) const;

 private:
  std::vector<double> values_;
};

class Relaxation {
 public:
  // Without an objective it chooses one, if any inequality stands out.
  Relaxation(const Rows &rows, Level levels, RowId objective);

  const std::vector<Level> &columns() const { return columns_; }
  std::vector<double> costs() const;
  bool has_objective() const { return objective_ != kNoRow; }
  RowId objective() const { return objective_; }
  // Both sides of the program's rows.
  std::vector<RowId> listed() const;

  void add(RowId row);
  // Before any cut.
  void add_for_good(RowId row) { add(row), first_cut_ = row + 1; }
  // False if the point satisfies all premises.
  bool add_violated(const Point &point);
  // Those that have no part in the last solution. It returns the others.
  std::vector<RowId> drop_idle_cuts(const Point &point);

  // What has changed since the last time.
  void ask(pz_branch_result &result, Outputs &outputs);
  // False unless the answer has a number for each row and column that it needs.
  bool take(const pz_branch_task &answer, Point &point);

  // The sum that the last answer suggests, with factors as precise as there is room for.
  Step precise_sum(Totals &totals) const;
  // Or with the smallest factors under which it is in conflict.
  std::optional<Step> small_sum(Totals &totals, double largest_scale) const;

 private:
  struct Pair {
    RowId row, twin;  // the twin is over the negated literals, and bounds the same terms from above
    double dual = 0;
  };

  bool is_satisfied(RowId row) const;
  void find_twins();
  void choose_objective();
  double scale_of(RowId row) const { return double(rows_[row].weight(0)); }
  std::vector<std::pair<RowId, double>> factors() const;
  Step scaled(Span<std::pair<RowId, double>> factors, double scale, Totals &totals) const;

  const Rows &rows_;
  std::vector<Level> columns_;
  std::vector<int32_t> column_of_, removed_;
  std::vector<int8_t> told_;  // by column: the value that the program has for it
  std::vector<RowId> twins_, waiting_;
  std::vector<Pair> pairs_;
  size_t told_pairs_ = 0;
  RowId first_cut_, objective_;
  bool is_ray_ = false;
};

}  // namespace pz
