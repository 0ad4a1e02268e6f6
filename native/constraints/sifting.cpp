#include "constraints/sifting.hpp"

#include <algorithm>

#include "constraints/effort.hpp"

namespace pz {
namespace {

class Sieve {
 public:
  Sieve(Reading &guess, Survey &survey)
      : inputs_(guess.inputs), most_(guess.most), survey_(survey) {}

  bool is_too_weak() {
    size_t conflicts = 0;
    for (size_t i = 0; i < effort::kTrials; i++) conflicts += conflict(draw(size_t(most_)));
    return 2 * conflicts > effort::kTrials;
  }

  // A stranger is in nearly every choice that goes through, and an input in far fewer.
  bool drop_strangers() {
    const size_t fewest = std::max(inputs_.size() / 2, size_t(most_) + 2);
    for (size_t quiet = 0; inputs_.size() >= fewest && survey_.has_time();) {
      if (quiet++ * size_t(most_ + 1) > effort::kTrialsPerInput * inputs_.size()) return true;
      const std::vector<Lit> chosen = draw(size_t(most_) + 1);
      if (conflict(chosen)) continue;
      quiet = 0;
      std::pair<size_t, Lit> worst;
      for (Lit lit : chosen) worst = std::max(worst, {passes_with(lit, effort::kTrials), lit});
      inputs_.erase(std::find(inputs_.begin(), inputs_.end(), worst.second));
    }
    return false;
  }

  void add_missing(Span<Lit> candidates) {
    Prober &prober = survey_.prober;
    std::vector<Level> taken;
    for (Lit lit : inputs_) taken.push_back(level_of(lit));
    std::sort(taken.begin(), taken.end());
    std::vector<Lit> missing;
    for (Lit lit : candidates) {
      if (!survey_.has_time()) break;
      if (std::binary_search(taken.begin(), taken.end(), level_of(lit))) continue;
      if (passes_with(lit, 1) || passes_with(lit, effort::kTrials / 2) || conflict({lit})) continue;
      // One that makes an input true only stands in for it.
      prober.assume(lit);
      if (std::none_of(inputs_.begin(), inputs_.end(),
                       [&](Lit in) { return prober.value(in) > 0; }))
        missing.push_back(lit);
      prober.reset();
    }
    inputs_.insert(inputs_.end(), missing.begin(), missing.end());
  }

 private:
  std::vector<Lit> draw(size_t count) {
    survey_.dice.draw(inputs_, count);
    return {inputs_.begin(), inputs_.begin() + long(count)};
  }

  bool conflict(const std::vector<Lit> &literals) {
    survey_.context.control.check();
    const bool is_refuted = survey_.prober.refutes(literals);
    survey_.prober.reset();
    return is_refuted;
  }

  size_t passes_with(Lit lit, size_t trials) {
    size_t passes = 0;
    for (size_t i = 0; i < trials; i++) {
      std::vector<Lit> chosen = draw(size_t(most_) + 1);
      if (!std::count(chosen.begin(), chosen.end(), lit)) chosen.back() = lit;
      passes += !conflict(chosen);
    }
    return passes;
  }

  std::vector<Lit> &inputs_;
  const int32_t &most_;
  Survey &survey_;
};

}  // namespace

bool sift(Reading &guess, Span<Lit> candidates, Survey &survey) {
  Sieve sieve(guess, survey);
  if (guess.inputs.size() < size_t(guess.most) + 2) return false;
  for (int step = 0; sieve.is_too_weak(); step++) {
    if (step == effort::kLowerings || --guess.most < 2) return false;
  }
  if (!sieve.drop_strangers() || sieve.is_too_weak()) return false;
  const size_t before = guess.inputs.size();
  sieve.add_missing(candidates);
  return guess.inputs.size() == before || sieve.drop_strangers();
}

}  // namespace pz
