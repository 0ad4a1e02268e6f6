#include "sums/tree.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "propagation/completion.hpp"
#include "sums/cuts.hpp"
#include "sums/effort.hpp"
#include "sums/lifting.hpp"

namespace pz {

namespace {

// An encoding leaves out a variable whose weight makes no difference.
std::vector<Lit> those_in(const Formula &formula, std::vector<Lit> values) {
  std::vector<bool> occurs(values.size());
  for (Index i = 0; i < formula.size(); i++) {
    for (Lit lit : formula[i]) occurs[level_of(lit)] = true;
  }
  const auto is_absent = [&](Lit lit) { return !occurs[level_of(lit)]; };
  values.erase(std::remove_if(values.begin(), values.end(), is_absent), values.end());
  return values;
}

}  // namespace

Tree::Tree(const pz_plant_task &task, Control &control)
    : numbering(numbering_of(task.formula, task.constraints)),
      formula(task.formula, numbering, nullptr, control),
      rows(numbering.size(), control),
      cost_bound_(add_premises(task)),
      relaxation_(rows, numbering.size(), cost_bound_),
      totals_(numbering.size()),
      is_frugal_(task.is_frugal),
      point_(numbering.size()),
      before_trial_(0),
      losses_(2 * size_t(numbering.size())),
      next_restart_(effort::kFirstRestart) {
  const int32_t size = int32_t(task.cube.size);
  cube_ = read_literals({task.cube, {&size, 1}, {}}, numbering)[0];
  std::vector<Lit> sorted = cube_;
  require_sound(normalise(sorted));
  const std::vector<RowId> listed = relaxation_.listed();
  for (Step &step : find_liftings(rows, listed, numbering.size()))
    relaxation_.add_for_good(rows.derive(std::move(step)));
}

// The inequalities, and all clauses that those don't stand for. It returns the cost bound, if any.
RowId Tree::add_premises(const pz_plant_task &task) {
  std::vector<bool> is_replaced(formula.size());
  Constraints all = read_constraints(task.constraints, &numbering, formula.size());
  require_sound(!task.has_cost_bound ||
                (!all.empty() && all.back().relation == PZ_AT_LEAST && all.back().size()));
  for (const Constraint &each : all) {
    for (Index index : each.is_exact ? each.support : Span<Index>()) is_replaced[index] = true;
  }
  for (Constraint &constraint : all) {
    if (constraint.relation == PZ_AT_LEAST) rows.add_premise(std::move(constraint));
  }
  const RowId cost_bound = task.has_cost_bound ? rows.premises() - 1 : kNoRow;
  for (Index i = 0; i < formula.size(); i++) {
    if (is_replaced[i]) continue;
    Constraint clause = at_least_one(formula[i]);
    clause.support = {i};
    rows.add_premise(std::move(clause));
  }
  for (RowId row = 0; row < rows.premises(); row++) rows.attach(row);
  rows.propagate();  // so that the linear program need not hold what that settles
  return cost_bound;
}

// The branches so far were chosen for a looser bound, and the root may now fix more.
void Tree::tighten(int64_t bound) {
  if (rows.has_ended()) return;
  require_sound(bound <= kHeaviest + 1);
  // A conflict that is pending would be lost in going back.
  while (!rows.has_ended() && !rows.propagate()) rows.learn();
  rows.backtrack(0);
  if (!rows.has_ended()) rows.raise_bound(cost_bound_, bound);
  has_model = has_point_ = false;
  branch_.reset();
  trials_ = 0;
  next_column_ = 0;
}

// Each unit by which the cost bound rises takes its factor from the sum's slack.
void Tree::note_root(const Step &sum) {
  if (sum.sum.empty() || sum.sum[0].constraint != cost_bound_) return;
  const int64_t slack = rows.slack_of(sum.result);
  const int64_t bound = rows[cost_bound_].bound + slack / sum.sum[0].factor + 1;
  if (slack < 0 || bound > rows[cost_bound_].total()) return;
  if (refuted_bound_ && bound >= refuted_bound_) return;
  refuted_bound_ = bound;
  root_sum_ = sum;
}

void Tree::harvest(Constraints &premises, std::vector<Step> &steps) {
  if (!rows.has_ended() && !refuted_bound_) return;
  rows.harvest(rows.has_ended() ? rows.last() : rows.suppose_conflict(root_sum_), premises, steps);
  if (rows.has_ended()) return;
  // The sum has the cost bound, which is the last premise without a support.
  const auto is_free = [](const Constraint &premise) { return premise.support.empty(); };
  int64_t &bound = std::find_if(premises.rbegin(), premises.rend(), is_free)->bound;
  bound = std::max(bound, refuted_bound_);
}

pz_status Tree::advance(const pz_branch_task &answer, pz_branch_result &result, Outputs &outputs) {
  const uint64_t start = rows.ticks;
  if (std::exchange(is_asking_, false)) absorb(answer);
  if (cost_bound_ != kNoRow && answer.bound > rows[cost_bound_].bound) tighten(answer.bound);
  while (!rows.has_ended() && !has_model && !is_asking_ &&
         rows.ticks < start + effort::kTicksPerJob) {
    if (!rows.propagate()) {
      note_loss(-1);
      rows.learn();
      conflicts++;
      has_point_ = false;
      trials_ = 0;
      next_column_ = 0;
    } else if (conflicts >= next_restart_) {
      next_restart_ *= effort::kRestartGrowth;
      rows.backtrack(0);
    } else if (rows.depth() < cube_.size()) {
      const Lit lit = cube_[rows.depth()];
      rows.value(lit) < 0 ? rows.reject(lit) : rows.decide(lit);
    } else if (!blind_decisions_ && is_point_stale()) {
      relaxation_.ask(result, outputs);
      is_asking_ = true;
    } else {
      decide();
    }
  }
  result.has_model = has_model;
  if (has_model) result.model = outputs.give(numbering.externals(rows.trail()));
  result.refuted_bound = refuted_bound_;
  result.depth = rows.depth();
  result.leaves = leaves;
  result.conflicts = conflicts;
  result.ticks = rows.ticks - start + 4 * relaxation_.columns().size();
  return rows.has_ended() ? PZ_REFUTED : PZ_DONE;
}

bool Tree::is_point_stale() {
  for (; has_point_ && agreeing_ < rows.trail().size(); agreeing_++)
    has_point_ = point_[rows.trail()[agreeing_]] > 1 - effort::kTolerance;
  return !has_point_ && !relaxation_.columns().empty();
}

void Tree::absorb(const pz_branch_task &answer) {
  const bool is_sane = relaxation_.take(answer, point_);
  const bool is_optimal = is_sane && answer.relaxation == PZ_OPTIMAL;
  const bool is_trial = branch_ && branch_->is_trial;
  const double room_before = room_;
  if (is_optimal && relaxation_.has_objective()) {
    room_ = point_.room_in(rows[relaxation_.objective()]);
    note_loss(room_);
  }
  if (is_sane && (!is_optimal || relaxation_.has_objective())) {
    Step sum = relaxation_.precise_sum(totals_);
    if (!rows.depth()) note_root(sum);
    if (rows.slack_of(sum.result) < 0 && close_leaf(sum, is_optimal)) return;
    if (!is_frugal_ && !is_trial) rows.propagate_sum(std::move(sum));
  }
  branch_.reset();
  has_point_ = is_optimal;
  agreeing_ = next_column_ = 0;
  if (!is_optimal) {
    blind_decisions_ = effort::kBlindDecisions;
  } else if (is_trial) {
    rows.backtrack(rows.depth() - 1);
    std::swap(point_, before_trial_);
    room_ = room_before;
  } else if (relaxation_.add_violated(point_)) {
    has_point_ = false;
  } else if (cut_rounds_ <= effort::kCutRounds) {
    add_cuts();
  }
}

// A sum that a person may read or a proof must hold gets small factors. Where a proof would need
// large ones, further branches cost less.
bool Tree::close_leaf(Step &sum, bool has_point) {
  const std::vector<Level> &columns = relaxation_.columns();
  const auto is_fractional = [&](Level level) { return point_.is_fractional(positive(level)); };
  const bool may_branch =
      is_frugal_ && has_point && std::any_of(columns.begin(), columns.end(), is_fractional);
  const double largest = may_branch ? effort::kLargestFrugalScale : effort::kLargestSmallScale;
  std::optional<Step> small =
      is_frugal_ || !rows.depth() ? relaxation_.small_sum(totals_, largest) : std::nullopt;
  if (!small && may_branch) return false;
  leaves++;
  if (!small || small->result.total() > Totals::kRoom / 8 / (small->result.size() + 1)) {
    rows.propagate_sum(std::move(sum));
    return true;
  }
  const Constraint &total = small->result;
  const int64_t heaviest =
      total.weights.empty() ? 1 : *std::max_element(total.weights.begin(), total.weights.end());
  rows.attach(
      rows.derive({PZ_ROUNDING, std::move(small->sum), heaviest, rows.clause_against(total)}));
  return true;
}

void Tree::add_cuts() {
  if (relaxation_.has_objective() && cut_rounds_) {
    const bool has_paid = room_ < (1 - effort::kCutGain) * room_at_last_cuts_;
    idle_cut_rounds_ = has_paid ? 0 : idle_cut_rounds_ + 1;
  }
  room_at_last_cuts_ = room_;
  std::vector<Step> cuts;
  if (cut_rounds_++ < effort::kCutRounds && idle_cut_rounds_ < effort::kIdleCutRounds) {
    std::vector<RowId> listed = relaxation_.listed();
    cuts = find_cuts(rows, listed, relaxation_.columns(), point_, totals_, numbering.size());
  }
  const std::vector<RowId> kept = relaxation_.drop_idle_cuts(point_);
  for (Step &cut : cuts) {
    const RowId row = rows.derive(std::move(cut));
    rows[row].literals.empty() ? rows.attach(row) : relaxation_.add(row);
    has_point_ = false;
  }
  if (!cuts.empty()) return;
  cut_rounds_ = effort::kCutRounds + 1;
  for (RowId row : kept) rows.attach(row);
}

// After the last branch, the objective has this much room.
void Tree::note_loss(double room) {
  if (!branch_) return;
  const double loss = std::max(branch_->room - room, 0.0) / branch_->distance;
  for (Average *average : {&losses_[branch_->lit], &all_losses_}) {
    average->sum += loss;
    average->count++;
  }
  branch_.reset();
}

double Tree::expected_loss(Lit lit) const {
  const Average &known = losses_[lit].count ? losses_[lit] : all_losses_;
  return (1 - point_[lit]) * (known.count ? known.sum / known.count : 1);
}

double Tree::merit_of(Level level) const {
  const Lit lit = positive(level);
  if (!relaxation_.has_objective())
    return point_[lit] * point_[negated(lit)] * (1e-3 + rows.activity(level));
  // Where no branch costs anything, the recent conflicts decide.
  const double least = 1e-4 * (1 + rows.activity(level)) * (1 + std::abs(room_));
  return (least + expected_loss(lit)) * (least + expected_loss(negated(lit)));
}

void Tree::decide() {
  const std::vector<Level> &columns = relaxation_.columns();
  Level best = kNoLevel;
  double most = -1;
  for (size_t i = 0; i < columns.size() && !next_column_; i++, rows.ticks++) {
    const Lit lit = positive(columns[i]);
    if (rows.value(lit) || !(blind_decisions_ || point_.is_fractional(lit))) continue;
    const double merit = blind_decisions_ ? rows.activity(columns[i]) : merit_of(columns[i]);
    if (merit > most) {
      most = merit;
      best = columns[i];
    }
  }
  const bool is_guided = best != kNoLevel && !blind_decisions_ && relaxation_.has_objective();
  blind_decisions_ -= blind_decisions_ > 0;
  // The point is whole. Propagation will tell if it misses anything.
  for (; best == kNoLevel && next_column_ < columns.size(); next_column_++) {
    if (!rows.value(positive(columns[next_column_]))) best = columns[next_column_];
  }
  if (best == kNoLevel) return void(has_model = true);
  Lit lit = positive(best) + (point_[positive(best)] < 0.5);
  if (is_guided) {
    if (expected_loss(negated(lit)) < expected_loss(lit)) lit = negated(lit);
    const bool is_trial =
        trials_ < effort::kTrialBranches && !(losses_[lit].count && losses_[negated(lit)].count);
    if (is_trial && losses_[lit].count) lit = negated(lit);
    if (is_trial) before_trial_ = point_;
    trials_ = is_trial ? trials_ + 1 : 0;
    branch_ = {lit, room_, 1 - point_[lit], is_trial};
  }
  rows.decide(lit);
}

std::optional<std::vector<Lit>> Tree::model(Control &control) const {
  const auto values = completed(formula, numbering.size(), rows.trail(), control);
  return values ? std::optional(those_in(formula, *values)) : std::nullopt;
}

std::vector<Level> Tree::best_splits() const {
  std::vector<std::pair<double, Level>> ranked;
  for (Level level : relaxation_.columns()) {
    const Average &up = losses_[positive(level)], &down = losses_[negated(positive(level))];
    const double by_losses = up.count && down.count ? up.sum / up.count * down.sum / down.count : 0;
    if (!rows.is_fixed(level)) ranked.emplace_back(-by_losses - 1e-6 * rows.activity(level), level);
  }
  std::sort(ranked.begin(), ranked.end());
  std::vector<Level> levels;
  for (const auto &entry : ranked) levels.push_back(entry.second);
  return levels;
}

}  // namespace pz
