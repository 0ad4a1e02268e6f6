// A variable is tried with both values, and the best is the one that shortens most clauses either
// way. A shortened clause counts for more if it is short, and if its literals are under pressure
// from other clauses (as in Dubois and Dequen's backbone search, 2001).
#include "propagation/look_ahead.hpp"

#include <algorithm>
#include <cmath>

#include "propagation/prober.hpp"

namespace pz {
namespace {

// What a clause counts for, beside one that is a literal shorter. Longer ones count for nothing.
constexpr double kPerLiteral = 0.3;
constexpr size_t kLongestCounted = 24;
// The variables that are tried at a node: this part of the free ones, within these limits.
constexpr size_t kFreePerCandidate = 6, kFewestCandidates = 12, kMostCandidates = 100;

class LookAhead {
 public:
  LookAhead(const pz_look_ahead_task &task, Control &control)
      : task_(task),
        control_(control),
        numbering_(view(task.formula.literals)),
        formula_(task.formula, numbering_, nullptr, control),
        prober_(formula_, numbering_.size(), control),
        account_(control, 4 * formula_.literal_count() + 8 * formula_.size()),
        occurrences_(2 * size_t(numbering_.size()),
                     [&](auto put) {
                       for (Index i = 0; i < formula_.size(); i++) {
                         for (Lit lit : formula_[i]) put(lit, i);
                       }
                     }),
        pressures_(2 * size_t(numbering_.size())),
        is_allowed_(numbering_.size(), !task.allowed.size),
        cube_(view(task.cube).begin(), view(task.cube).end()) {
    for (int32_t variable : view(task.allowed)) {
      if (const Level level = numbering_.find(variable); level != kNoLevel)
        is_allowed_[level] = true;
    }
  }

  void run() {
    bool holds = !prober_.is_refuted();
    for (Lit lit : numbering_.internals(cube_)) holds = holds && prober_.assume(lit);
    holds ? split(0) : keep(0);
  }

  Clauses cubes;
  std::vector<int32_t> free;

 private:
  void keep(size_t free_variables) {
    cubes.add(cube_, 0);
    free.push_back(int32_t(free_variables));
  }

  void split(int32_t depth) {
    control_.check();
    const size_t left = numbering_.size() - prober_.trail().size();
    if (depth && (depth >= task_.depth || left <= size_t(task_.free))) return keep(left);
    const Level level = choose();
    if (level == kNoLevel) return keep(0);
    const size_t given = prober_.trail().size();
    for (Lit lit : {positive(level), negated(positive(level))}) {
      cube_.push_back(numbering_.external(lit));
      prober_.assume(lit) ? split(depth + 1) : keep(0);
      prober_.backtrack(given);
      cube_.pop_back();
    }
  }

  // 0 if the clause is satisfied.
  template <class Factor>
  double weight_of(Span<Lit> clause, Factor factor) const {
    double weight = 1 / (kPerLiteral * kPerLiteral);
    size_t size = 0;
    for (Lit lit : clause) {
      if (prober_.value(lit) > 0 || size > kLongestCounted) return 0;
      if (prober_.value(lit)) continue;
      weight *= kPerLiteral * factor(lit);
      size++;
    }
    return weight;
  }

  std::vector<Level> candidates() {
    std::fill(pressures_.begin(), pressures_.end(), 0);
    for (Index i = 0; i < formula_.size(); i++) {
      const double weight = weight_of(formula_[i], [](Lit) { return 1; });
      for (Lit lit : weight ? formula_[i] : Span<Lit>()) pressures_[negated(lit)] += weight;
    }
    std::vector<std::pair<double, Level>> ranked;
    double total = 0;
    for (Level level = 0; level < numbering_.size(); level++) {
      const double a = pressures_[positive(level)], b = pressures_[negated(positive(level))];
      if (prober_.value(positive(level)) || !is_allowed_[level]) continue;
      total += a + b;
      ranked.emplace_back(-(1024 * a * b + a + b), level);
    }
    // No literal is without any pressure, or its clauses would count for nothing.
    const double mean = total / double(2 * ranked.size() + 1) + 1e-30;
    for (double &pressure : pressures_) pressure = 0.1 + 0.9 * pressure / mean;
    const size_t wanted =
        std::clamp(ranked.size() / kFreePerCandidate, kFewestCandidates, kMostCandidates);
    const auto end = ranked.begin() + long(std::min(wanted, ranked.size()));
    std::partial_sort(ranked.begin(), end, ranked.end());
    std::vector<Level> levels;
    for (auto at = ranked.begin(); at != end; ++at) levels.push_back(at->second);
    return levels;
  }

  // Negative if the literal fails.
  double gain_of(Lit lit) {
    const size_t given = prober_.trail().size();
    double gain = prober_.assume(lit) ? 1e-9 : -1;
    for (size_t at = given; gain > 0 && at < prober_.trail().size(); at++) {
      for (Index i : occurrences_[negated(prober_.trail()[at])])
        gain += weight_of(formula_[i], [&](Lit other) { return pressures_[other]; });
    }
    prober_.backtrack(given);
    return gain;
  }

  // It assumes the opposite of each literal that fails, which a CDCL solver soon finds as well.
  Level choose() {
    for (;;) {
      const std::vector<Level> levels = candidates();
      std::vector<std::pair<double, Level>> merits;
      for (Level level : levels) {
        const Lit lit = positive(level);
        if (prober_.value(lit)) continue;
        const double a = gain_of(lit), b = a < 0 ? 0 : gain_of(negated(lit));
        if (std::min(a, b) < 0 && !prober_.assume(lit ^ (a < 0))) return kNoLevel;
        merits.emplace_back(a * b + 1e-3 * (a + b), level);
      }
      std::sort(merits.rbegin(), merits.rend());
      for (const auto &entry : merits) {
        if (!prober_.value(positive(entry.second))) return entry.second;
      }
      if (levels.empty()) return kNoLevel;
      control_.check();
    }
  }

  const pz_look_ahead_task &task_;
  Control &control_;
  const Numbering numbering_;
  const Formula formula_;
  Prober prober_;
  Reservation account_;
  const Lists<Index> occurrences_;
  std::vector<double> pressures_;  // by literal: from the clauses that have its negation
  std::vector<bool> is_allowed_;   // by level
  std::vector<int32_t> cube_;
};

}  // namespace

pz_status look_ahead(Context &context, const pz_look_ahead_task &task,
                     pz_look_ahead_result &result) {
  if (task.depth > 20) throw BadInput("a look-ahead may add at most 20 literals");
  LookAhead search(task, context.control);
  search.run();
  result = {context.outputs.give(std::move(search.cubes)),
            context.outputs.give(std::move(search.free))};
  return PZ_DONE;
}

}  // namespace pz
