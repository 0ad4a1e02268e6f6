#include "improving/walker.hpp"

#include <cmath>
#include <iterator>

namespace pz {

constexpr size_t kStyleCount = std::size(effort::kStyles);

Walker::Walker(const pz_problem &given, uint64_t seed, Control &control)
    : problem(given, control), landscape_(problem), flipped_at_(problem.levels()) {
  dice_.mix(seed);
  style_ = best_style_ = seed % kStyleCount;
  for (Index row = 0; row < problem.rows(); row++) has_empty_row_ |= problem.terms(row).empty();
}

void Walker::go_on_from(Span<Lit> literals) {
  Landscape::Values values(problem.levels());
  for (Level level = 0; level < problem.levels(); level++)
    values[level] = !is_negative(problem.cheap(level));
  for (Lit lit : literals) values[level_of(lit)] = !is_negative(lit);
  begin_episode(values);
}

Walker::Standing Walker::standing() const {
  const size_t violated = landscape_.violated_hard.size();
  return {violated, violated ? 0 : landscape_.cost()};
}

void Walker::begin_episode(const Landscape::Values &from) {
  common_penalty_ = effort::kStyles[style_].first_soft;
  owed_to_all_ = 0;
  soft_raises_.clear();
  hard_raises_.clear();
  const uint64_t before = landscape_.ticks;
  landscape_.start(from, common_penalty_, best_.first ? INT64_MAX : best_.second);
  patience_ =
      effort::kFirstPatience + effort::kPatiencePerStart * double(landscape_.ticks - before);
  patience_ *= std::pow(effort::kPatienceGrowth, double(episodes_ / (2 * kStyleCount)));
  best_of_episode_ = {SIZE_MAX, 0};
  last_progress_ = landscape_.ticks;
}

void Walker::next_episode() {
  episodes_++;
  style_ = episodes_ % 2 ? (episodes_ / 2 + 1) % kStyleCount : best_style_;
  // From the best values it would often fall back into the same valley.
  begin_episode(dice_.below(2) ? best_values_ : landscape_.values());
}

bool Walker::note_standing() {
  const Standing now = standing();
  if (now >= best_of_episode_) return false;
  best_of_episode_ = now;
  last_progress_ = landscape_.ticks;
  if (now >= best_) return false;
  best_ = now;
  best_style_ = style_;
  best_values_ = landscape_.values();
  landscape_.ticks += best_values_.size() / 64;
  return !now.first;
}

bool Walker::walk(uint64_t ticks, Control &control) {
  bool has_improved = false;
  for (const uint64_t end = landscape_.ticks + ticks; !has_ended() && landscape_.ticks < end;) {
    if (flips_ % 256 == 0) control.check();
    Level level = gainful_flip();
    // On the way down the next values are mostly better still, and copying each would be slow.
    if (level == kNoLevel || landscape_.violated_hard.empty()) has_improved |= note_standing();
    if (has_ended()) break;
    if (level == kNoLevel) {
      minima_++;
      if (!best_.first && best_.second <= landscape_.highest_cost() / 2) {
        begin_episode(best_values_);  // with the costs that are now out of reach as hard rows
        continue;
      }
      if (double(landscape_.ticks - last_progress_) > patience_) {
        next_episode();
        continue;
      }
      raise_penalties();
      level = escaping_flip();
    }
    landscape_.ticks += 10;
    if (level == kNoLevel) continue;
    landscape_.flip(level);
    flipped_at_[level] = ++flips_;
  }
  return has_improved;
}

// Of two equal flips, the one that has waited longer is better.
bool Walker::is_better(Level a, Level b) const {
  if (b == kNoLevel) return true;
  const double lead = landscape_.gain(a) - landscape_.gain(b);
  return lead > effort::kLeastGain ||
         (lead > -effort::kLeastGain && flipped_at_[a] < flipped_at_[b]);
}

Level Walker::gainful_flip() {
  Bag &gainful = landscape_.gainful;
  Level best = kNoLevel;
  const bool takes_all = gainful.size() <= effort::kSampledFlips;
  for (size_t seen = 0; seen < std::min(gainful.size(), effort::kSampledFlips);) {
    const Level level = takes_all ? gainful[seen] : gainful.draw(dice_);
    landscape_.ticks++;
    if (landscape_.gain(level) <= effort::kLeastGain) {
      gainful.remove(level);
      continue;
    }
    seen++;
    // Taking back the last flip would only undo an escape.
    if ((flipped_at_[level] < flips_ || !flips_) && is_better(level, best)) best = level;
  }
  return best;
}

void Walker::raise(const Bag &rows, double amount, uint64_t memory, std::deque<Raise> &raises) {
  for (; !raises.empty() && raises.front().minimum + memory < minima_; raises.pop_front())
    landscape_.raise_penalty(raises.front().row, -raises.front().amount);
  for (size_t i = 0; amount && i < rows.size(); i++) {
    landscape_.raise_penalty(rows[i], amount);
    if (memory) raises.push_back({minima_, rows[i], amount});
  }
}

void Walker::raise_penalties() {
  const effort::Style &style = effort::kStyles[style_];
  const bool is_model = landscape_.violated_hard.empty();
  raise(landscape_.violated_hard, 1, style.hard_memory, hard_raises_);
  raise(landscape_.violated_soft, is_model * style.violated_soft, style.soft_memory, soft_raises_);
  if (!is_model) return;
  owed_to_all_ += style.all_soft;
  if (owed_to_all_ <= effort::kLeastCommonRaise * common_penalty_) return;
  for (Index row : landscape_.soft_rows()) landscape_.raise_penalty(row, owed_to_all_);
  common_penalty_ += owed_to_all_;
  owed_to_all_ = 0;
}

// The best flip that helps a violated row, whatever it does to the others.
Level Walker::escaping_flip() {
  const Bag &hard = landscape_.violated_hard;
  const Span<Problem::Term> terms =
      landscape_.terms((hard.empty() ? landscape_.violated_soft : hard).draw(dice_));
  const bool is_random = !dice_.below(effort::kMinimaPerRandomFlip);
  Level best = kNoLevel;
  size_t choices = 0;
  landscape_.ticks += terms.size();
  for (const Problem::Term &term : terms) {
    const Level level = level_of(term.lit);
    if (landscape_.is_true(term.lit) || (flips_ && flipped_at_[level] == flips_ && !is_random))
      continue;
    if (is_random ? !dice_.below(++choices) : is_better(level, best)) best = level;
  }
  return best;
}

}  // namespace pz
