#include "improving/walker.hpp"

#include <iterator>

namespace pz {

Walker::Walker(const pz_problem &given, uint64_t seed, Control &control)
    : problem(given, control), landscape_(problem), flipped_at_(problem.levels()) {
  dice_.mix(seed);
  style_ = best_style_ = seed % std::size(effort::kStyles);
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
  raises_.clear();
  landscape_.start(from, common_penalty_);
  best_of_episode_ = {SIZE_MAX, 0};
  last_progress_ = minima_;
}

void Walker::next_episode() {
  constexpr size_t kCount = std::size(effort::kStyles);
  episodes_++;
  style_ = episodes_ % 2 ? (episodes_ / 2 + 1) % kCount : best_style_;
  if (episodes_ % (2 * kCount) == 0) patience_ *= effort::kPatienceGrowth;
  // From the best values it would often fall back into the same valley.
  begin_episode(dice_.below(2) ? best_values_ : landscape_.values());
}

bool Walker::note_standing() {
  const Standing now = standing();
  if (now >= best_of_episode_) return false;
  best_of_episode_ = now;
  last_progress_ = minima_;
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
      if (double(++minima_ - last_progress_) > patience_) {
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

void Walker::raise(Index row, double amount) {
  landscape_.raise_penalty(row, amount);
  if (effort::kStyles[style_].memory) raises_.push_back({minima_, row, amount});
}

void Walker::raise_penalties() {
  const effort::Style &style = effort::kStyles[style_];
  const Bag &hard = landscape_.violated_hard, &soft = landscape_.violated_soft;
  for (; !raises_.empty() && raises_.front().minimum + style.memory < minima_; raises_.pop_front())
    landscape_.raise_penalty(raises_.front().row, -raises_.front().amount);
  for (size_t i = 0; i < hard.size(); i++) landscape_.raise_penalty(hard[i], 1);
  if (!hard.empty()) return;
  for (size_t i = 0; style.violated_soft && i < std::min(soft.size(), effort::kSampledFlips); i++)
    raise(soft.size() <= effort::kSampledFlips ? soft[i] : soft.draw(dice_), style.violated_soft);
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
