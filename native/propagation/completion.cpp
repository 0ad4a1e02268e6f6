// Most encodings are Horn clauses but for their signs, or define their variables, so any value that
// propagation does not refute will do. The others take a few steps back, if begun at their leaves.
#include "propagation/completion.hpp"

#include "propagation/prober.hpp"

namespace pz {
namespace {

constexpr uint64_t kStepsPerVariable = 200;

}  // namespace

std::optional<std::vector<Lit>> completed(const Formula &formula, Level levels, Span<Lit> values,
                                          Control &control) {
  Prober prober(formula, levels, control);
  if (prober.is_refuted()) return std::nullopt;
  for (Lit lit : values) {
    if (!prober.assume(lit)) return std::nullopt;
  }
  const size_t given = prober.trail().size();
  if (given == levels) return prober.trail();
  for (bool is_downwards : {true, false}) {
    prober.backtrack(given);
    std::vector<std::pair<Level, size_t>> untried;  // with the trail's size before
    const auto literal_at = [&](Level step) {
      return positive(is_downwards ? levels - 1 - step : step);
    };
    uint64_t steps_left = kStepsPerVariable * uint64_t{levels};
    for (Level step = 0; steps_left; step++, steps_left--) {
      if (step == levels) return prober.trail();
      if (step % 256 == 0) control.check();
      if (prober.value(literal_at(step))) continue;
      untried.emplace_back(step, prober.trail().size());
      bool holds = prober.assume(negated(literal_at(step)));
      for (; !holds && !untried.empty(); untried.pop_back()) {
        step = untried.back().first;
        prober.backtrack(untried.back().second);
        holds = prober.assume(literal_at(step));
      }
      if (!holds) return std::nullopt;
    }
  }
  return std::nullopt;
}

}  // namespace pz
