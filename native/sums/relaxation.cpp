#include "sums/relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>
#include <utility>

#include "sums/effort.hpp"

namespace pz {

bool Point::is_fractional(Lit lit) const {
  return std::abs((*this)[lit] - 0.5) < 0.5 - effort::kTolerance;
}

double Point::room_in(const Constraint &inequality) const {
  double room = -double(inequality.bound);
  for (size_t i = 0; i < inequality.literals.size(); i++)
    room += double(inequality.weight(i)) * (*this)[inequality.literals[i]];
  return room;
}

Relaxation::Relaxation(const Rows &rows, Level levels, RowId objective)
    : rows_(rows), column_of_(levels), first_cut_(rows.premises()), objective_(objective) {
  for (Level level = 0; level < levels; level++) {
    if (rows.occurrences(positive(level)).empty() &&
        rows.occurrences(negated(positive(level))).empty())
      continue;
    column_of_[level] = int32_t(columns_.size());
    columns_.push_back(level);
  }
  told_.resize(columns_.size());
  find_twins();
  if (!has_objective()) choose_objective();
  for (RowId row = 0; row < rows.premises(); row++) {
    if (row == objective_ || twins_[row] < row || rows[row].size() < 2) continue;
    if (is_satisfied(row) && (twins_[row] == kNoRow || is_satisfied(twins_[row]))) continue;
    rows[row].is_clause() && twins_[row] == kNoRow ? waiting_.push_back(row) : add(row);
  }
  if (waiting_.size() > effort::kEagerClauses) return;
  for (RowId row : std::exchange(waiting_, {})) add(row);
}

bool Relaxation::is_satisfied(RowId row) const {
  const Constraint &inequality = rows_[row];
  int64_t met = 0;
  for (size_t i = 0; i < inequality.literals.size(); i++)
    met += rows_.value(inequality.literals[i]) > 0 ? inequality.weight(i) : 0;
  return met >= inequality.bound;
}

void Relaxation::find_twins() {
  twins_.assign(rows_.premises(), kNoRow);
  std::unordered_map<uint64_t, RowId> single;
  for (RowId row = 0; row < rows_.premises(); row++) {
    if (row == objective_) continue;
    const Constraint &inequality = rows_[row];
    uint64_t own = 0, mirrored = 0;
    for (size_t i = 0; i < inequality.literals.size(); i++) {
      own += scrambled(inequality.literals[i]) * uint64_t(inequality.weight(i));
      mirrored += scrambled(negated(inequality.literals[i])) * uint64_t(inequality.weight(i));
    }
    const auto other = single.find(mirrored);
    if (other == single.end() || rows_[other->second].bound > inequality.slack()) {
      single.emplace(own, row);
    } else {
      twins_[twins_[row] = other->second] = row;
      single.erase(other);
    }
  }
}

void Relaxation::choose_objective() {
  std::vector<int64_t> sizes;
  for (RowId row = 0; row < rows_.premises(); row++) {
    sizes.push_back(rows_[row].size());
    if (twins_[row] != kNoRow || rows_[row].is_clause() || rows_[row].size() < 2) continue;
    if (!has_objective() || rows_[row].size() >= rows_[objective_].size()) objective_ = row;
  }
  if (!has_objective() || !rows_[objective_].weights.empty()) return;
  std::nth_element(sizes.begin(), sizes.begin() + long(sizes.size() / 2), sizes.end());
  if (rows_[objective_].size() < int64_t(effort::kObjectiveLength) * sizes[sizes.size() / 2])
    objective_ = kNoRow;
}

std::vector<double> Relaxation::costs() const {
  std::vector<double> costs(columns_.size());
  for (size_t i = 0; has_objective() && i < rows_[objective_].literals.size(); i++) {
    const Lit lit = rows_[objective_].literals[i];
    costs[size_t(column_of_[level_of(lit)])] =
        double(rows_[objective_].weight(i)) / scale_of(objective_) * (is_negative(lit) ? 1 : -1);
  }
  return costs;
}

std::vector<RowId> Relaxation::listed() const {
  std::vector<RowId> all;
  for (const Pair &pair : pairs_) {
    all.push_back(pair.row);
    if (pair.twin != kNoRow) all.push_back(pair.twin);
  }
  return all;
}

void Relaxation::add(RowId row) {
  pairs_.push_back({row, row < twins_.size() ? twins_[row] : kNoRow});
}

bool Relaxation::add_violated(const Point &point) {
  std::vector<std::pair<double, size_t>> violated;
  for (size_t i = 0; i < waiting_.size(); i++) {
    if (const double room = point.room_in(rows_[waiting_[i]]); room < -effort::kLeastViolation)
      violated.emplace_back(room, i);
  }
  std::sort(violated.begin(), violated.end());
  violated.resize(std::min(violated.size(), effort::kViolatedAtOnce + pairs_.size() / 4));
  for (const auto &entry : violated) add(std::exchange(waiting_[entry.second], kNoRow));
  waiting_.erase(std::remove(waiting_.begin(), waiting_.end(), kNoRow), waiting_.end());
  return !violated.empty();
}

std::vector<RowId> Relaxation::drop_idle_cuts(const Point &point) {
  std::vector<RowId> cuts;
  std::vector<Pair> kept;
  for (size_t i = 0; i < pairs_.size(); i++) {
    const Pair &pair = pairs_[i];
    const bool is_cut = pair.row >= first_cut_;
    if (is_cut && i < told_pairs_ && point.room_in(rows_[pair.row]) > effort::kTolerance) {
      removed_.push_back(int32_t(i));
      continue;
    }
    kept.push_back(pair);
    if (is_cut) cuts.push_back(pair.row);
  }
  told_pairs_ -= pairs_.size() - kept.size();
  pairs_ = std::move(kept);
  return cuts;
}

void Relaxation::ask(pz_branch_result &result, Outputs &outputs) {
  std::vector<int32_t> starts, columns, changed;
  std::vector<double> entries, row_lower, row_upper, lower, upper;
  for (; told_pairs_ < pairs_.size(); told_pairs_++) {
    const Pair &pair = pairs_[told_pairs_];
    const Constraint &row = rows_[pair.row];
    const double scale = scale_of(pair.row);
    int64_t constant = 0;
    starts.push_back(int32_t(columns.size()));
    for (size_t i = 0; i < row.literals.size(); i++) {
      const bool is_negated = is_negative(row.literals[i]);
      columns.push_back(column_of_[level_of(row.literals[i])]);
      entries.push_back(double(is_negated ? -row.weight(i) : row.weight(i)) / scale);
      constant += is_negated ? row.weight(i) : 0;
    }
    row_lower.push_back(double(row.bound - constant) / scale);
    row_upper.push_back(pair.twin == kNoRow ? INFINITY
                                            : double(rows_[pair.twin].slack() - constant) / scale);
  }
  for (size_t column = 0; column < columns_.size(); column++) {
    const int8_t value = int8_t(rows_.value(positive(columns_[column])));
    if (std::exchange(told_[column], value) == value) continue;
    changed.push_back(int32_t(column));
    lower.push_back(value > 0);
    upper.push_back(value >= 0);
  }
  result.asks = true;
  result.removed = outputs.give(std::exchange(removed_, {}));
  result.starts = outputs.give(std::move(starts));
  result.columns = outputs.give(std::move(columns));
  result.entries = outputs.give(std::move(entries));
  result.row_lower = outputs.give(std::move(row_lower));
  result.row_upper = outputs.give(std::move(row_upper));
  result.changed = outputs.give(std::move(changed));
  result.lower = outputs.give(std::move(lower));
  result.upper = outputs.give(std::move(upper));
}

bool Relaxation::take(const pz_branch_task &answer, Point &point) {
  is_ray_ = answer.relaxation == PZ_INFEASIBLE;
  const auto are_numbers = [](pz_reals reals, size_t size) {
    const auto is_sane = [](double real) { return std::abs(real) < 1e30; };
    return reals.size == size && std::all_of(reals.data, reals.data + size, is_sane);
  };
  if (answer.relaxation == PZ_UNSOLVED || !are_numbers(answer.duals, pairs_.size()) ||
      !(is_ray_ || are_numbers(answer.values, columns_.size())))
    return false;
  for (size_t i = 0; i < pairs_.size(); i++) pairs_[i].dual = answer.duals.data[i];
  for (size_t column = 0; !is_ray_ && column < columns_.size(); column++) {
    const double value = std::clamp(answer.values.data[column], 0.0, 1.0);
    point.set(columns_[column], told_[column] ? told_[column] > 0 : value);
  }
  return true;
}

std::vector<std::pair<RowId, double>> Relaxation::factors() const {
  std::vector<std::pair<RowId, double>> all;
  double largest = 0;
  for (const Pair &pair : pairs_) largest = std::max(largest, std::abs(pair.dual));
  if (has_objective() && !is_ray_) all.emplace_back(objective_, 1 / scale_of(objective_));
  for (const Pair &pair : pairs_) {
    const RowId row = pair.dual > 0 ? pair.row : pair.twin;
    if (row != kNoRow && std::abs(pair.dual) > 1e-9 * largest)
      all.emplace_back(row, std::abs(pair.dual) / scale_of(row));
  }
  return all;
}

Step Relaxation::scaled(Span<std::pair<RowId, double>> factors, double scale,
                        Totals &totals) const {
  Sum sum;
  for (const auto &[row, real] : factors) {
    const int64_t factor = std::llround(std::min(real * scale, double(Totals::kRoom)));
    if (factor) {
      sum.push_back({row, factor});
      totals.add(rows_[row], factor);
    }
  }
  return {PZ_SUM, std::move(sum), 0, totals.take()};
}

Step Relaxation::precise_sum(Totals &totals) const {
  const auto all = factors();
  double size = 1e-30;
  for (const auto &[row, factor] : all) size += factor * double(2 * rows_[row].total() + 2);
  return scaled(all, double(Totals::kRoom) / 4 / size, totals);
}

std::optional<Step> Relaxation::small_sum(Totals &totals, double largest_scale) const {
  const auto all = factors();
  if (all.empty()) return std::nullopt;
  // The objective or the smallest factor counts whole; failing that, the largest does.
  const auto [least, most] = std::minmax_element(
      all.begin(), all.end(), [](const auto &a, const auto &b) { return a.second < b.second; });
  const double unit = has_objective() && !is_ray_ ? all[0].second : least->second;
  double of_unit = 1, of_most = 1;
  while (of_unit <= largest_scale && of_most <= effort::kLargestSmallScale) {
    const bool is_by_unit = of_unit / unit <= of_most / most->second;
    double &multiple = is_by_unit ? of_unit : of_most;
    Step step = scaled(all, multiple / (is_by_unit ? unit : most->second), totals);
    if (rows_.slack_of(step.result) < 0) return step;
    multiple = std::max(multiple + 1, std::floor(multiple * effort::kScaleGrowth));
  }
  return std::nullopt;
}

}  // namespace pz
