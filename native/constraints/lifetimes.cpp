// A variable lives from the first clause that has it to the last. An encoding's own variables live
// within it, and its inputs mostly much longer. So the variables join their clauses in the order of
// their lifetimes, and a stretch that is whole just before a much longer life joins it is a run.
#include <algorithm>

#include "constraints/effort.hpp"
#include "constraints/runs.hpp"

namespace pz {
namespace {

class Lifetimes {
 public:
  Lifetimes(const Formula &formula, const std::vector<bool> &is_open,
            const std::vector<bool> &is_used, Control &control)
      : formula_(formula),
        is_open_(is_open),
        control_(control),
        account_(control, 8 * formula.literal_count() + 24 * formula.size()),
        occurrences_(is_used.size(),
                     [&](auto put) {
                       for (Index i = 0; i < formula.size(); i++) {
                         for (Lit lit : formula[i]) put(level_of(lit), i);
                       }
                     }),
        firsts_(is_used.size(), kNoIndex),
        ranks_(is_used.size(), UINT32_MAX),
        seen_(is_used.size()) {
    for (Level level = 0; level < is_used.size(); level++) {
      if (const Index span = is_used[level] ? 0 : span_of(level)) order_.emplace_back(span, level);
    }
    std::sort(order_.begin(), order_.end());
    for (Index i = 0; i < formula.size(); i++) stretches_.push_back({i, i, i, 1, 0});
  }

  void run(RunReader &reader) {
    for (uint32_t rank = 0; rank < order_.size(); rank++) {
      control_.check();
      join(order_[rank].second, order_[rank].first, rank);
    }
    for (Index i = 0; i < formula_.size(); i++) {
      if (stretches_[i].leader == i) note(stretches_[i], kNoIndex, uint32_t(order_.size()));
    }
    std::stable_sort(candidates_.begin(), candidates_.end(), [](const auto &a, const auto &b) {
      return a.last - a.first > b.last - b.first;
    });
    std::vector<bool> is_taken(formula_.size());
    uint64_t left = effort::kFreeReadings + 2 * uint64_t{formula_.size()};
    for (const Candidate &each : candidates_) {
      control_.check();
      if (is_taken[each.first] || is_taken[each.last] || each.last - each.first >= left) continue;
      left -= each.last - each.first;
      const ClauseRun run = listed(each);
      const size_t mark = reader.mark();
      if (run.inputs.size() < effort::kFewestInputs || !reader.read_quickly(run)) continue;
      // A part of an encoding may seem to be one, with weights that would be hard to rule out.
      if (!reader.is_exact_since(mark) ||
          (!each.stands_apart && reader.needs_weights_since(mark))) {
        reader.take_back(mark);
        continue;
      }
      for (Index i : run.clauses) is_taken[i] = true;
    }
  }

 private:
  static constexpr Index kNoIndex = UINT32_MAX;

  struct Stretch {
    Index leader, first, last, clauses, longest_life;
  };
  struct Candidate {
    Index first, last;
    uint32_t end_of_ranks;  // of its own variables
    bool stands_apart;      // the next life that joins it is much longer than it is
  };

  // 0 if the variable can't be an encoding's own. Its unit clauses may stand anywhere.
  Index span_of(Level level) {
    Index &first = firsts_[level], last = 0;
    for (Index i : occurrences_[level]) {
      if (!is_open_[i] || formula_[i].size() > effort::kLongestInRun) return 0;
      if (formula_[i].size() == 1) continue;
      first = std::min(first, i);
      last = i;
    }
    return first == kNoIndex ? 0 : last - first + 1;
  }

  Stretch &stretch_of(Index i) {
    while (stretches_[i].leader != i)
      i = stretches_[i].leader = stretches_[stretches_[i].leader].leader;
    return stretches_[i];
  }

  void note(const Stretch &stretch, Index next_life, uint32_t rank) {
    const Index length = stretch.last - stretch.first + 1;
    if (stretch.clauses < effort::kShortestByLifetimes || next_life / 2 < stretch.longest_life ||
        length - stretch.clauses > stretch.clauses / effort::kClausesPerGap)
      return;
    candidates_.push_back({stretch.first, stretch.last, rank, next_life / 2 >= length});
  }

  void join(Level level, Index life, uint32_t rank) {
    ranks_[level] = rank;
    Stretch *joined = nullptr;
    for (Index i : occurrences_[level]) {
      Stretch &own = stretch_of(i);
      if (formula_[i].size() == 1 || &own == joined) continue;
      note(own, life, rank);
      if (joined) {
        *joined = {joined->leader, std::min(joined->first, own.first),
                   std::max(joined->last, own.last), joined->clauses + own.clauses, 0};
        own.leader = joined->leader;
      } else {
        joined = &own;
      }
    }
    joined->longest_life = life;
  }

  ClauseRun listed(const Candidate &candidate) {
    const auto is_own = [&](Lit lit) {
      const Index first = firsts_[level_of(lit)];
      const uint32_t rank = ranks_[level_of(lit)];
      return rank < candidate.end_of_ranks && candidate.first <= first &&
             first + order_[rank].first <= candidate.last + 1;
    };
    ClauseRun run;
    std::vector<Lit> others;
    seen_.clear();
    for (Index i = candidate.first; i <= candidate.last; i++) {
      const Span<Lit> clause = formula_[i];
      if (clause.size() < 2 || std::none_of(clause.begin(), clause.end(), is_own)) continue;
      run.clauses.push_back(i);
      for (Lit lit : clause) {
        if (!seen_.add(level_of(lit))) continue;
        if (!is_own(lit)) others.push_back(lit);
        for (Index unit : is_own(lit) ? occurrences_[level_of(lit)] : Span<Index>()) {
          if (formula_[unit].size() == 1) run.clauses.push_back(unit);
        }
      }
    }
    std::sort(run.clauses.begin(), run.clauses.end());
    std::sort(others.begin(), others.end());
    run.inputs = negations(others);
    return run;
  }

  const Formula &formula_;
  const std::vector<bool> &is_open_;
  Control &control_;
  Reservation account_;
  const Lists<Index> occurrences_;              // by level
  std::vector<std::pair<Index, Level>> order_;  // each variable after its lifetime
  std::vector<Index> firsts_;
  std::vector<uint32_t> ranks_;  // in that order
  Marks seen_;
  std::vector<Stretch> stretches_;
  std::vector<Candidate> candidates_;
};

}  // namespace

void read_runs_by_lifetimes(const Formula &formula, const std::vector<bool> &is_open,
                            const std::vector<bool> &is_used, Control &control, RunReader &reader) {
  Lifetimes(formula, is_open, is_used, control).run(reader);
}

}  // namespace pz
