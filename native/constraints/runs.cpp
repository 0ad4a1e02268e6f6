// The variables are taken from the highest down, and each joins those that share a clause with it.
// A run is a stage of such a group at which its numbers and its clauses lie side by side, and after
// which something changes: it meets another group, leaves a gap, has met its last input, has taken
// its last output, or comes to an input or to the gates whose outputs it counts.
#include "constraints/runs.hpp"

#include <algorithm>
#include <utility>

#include "constraints/effort.hpp"
#include "propagation/prober.hpp"

namespace pz {
namespace {

class RunFinder {
 public:
  RunFinder(const Formula &formula, const Outside &outside, Level levels, Control &control)
      : formula_(formula),
        outside_(outside),
        control_(control),
        account_(control, 8 * formula.literal_count() + 100 * size_t(levels)),
        occurrences_(levels,
                     [&](auto put) {
                       for (Index i = 0; i < formula.size(); i++) {
                         if (outside.has(i)) continue;
                         for (Lit lit : formula[i]) put(level_of(lit), i);
                       }
                     }),
        owners_(formula.size(), kNoLevel),
        met_by_(levels, kNoLevel),
        groups_(levels),
        is_selector_(levels),
        seen_(levels) {
    for (Index i = 0, units = 0; i < formula.size(); units += formula[i++].size() == 1)
      units_before_.push_back(units);
  }

  void run(RunReader &reader) {
    find_selectors();
    for (Level level = Level(groups_.size()); level-- > 0;) {
      control_.check();
      if (!is_selector_[level]) take(level);
    }
    for (Level level = 0; level < groups_.size(); level++) {
      const Group &group = groups_[level];
      if (group.leader == level && group.after_last_input != kNoLevel)
        groups_[group.after_last_input].is_turning_point = true;
    }
    // The last input may have been defined just before the encoding, and then seems part of it.
    for (Level level = Level(groups_.size()); level-- > 0;) {
      const Group &group = groups_[level];
      if (group.is_turning_point && group.before_old_input - level <= effort::kLongestDefinition)
        groups_[group.before_old_input].is_turning_point = true;
    }
    for (Level level = 0; level < groups_.size(); level++) {
      control_.check();
      groups_[level].is_whole = is_run(level) && has_likely_gap(groups_[level].extent) &&
                                is_orderly(groups_[level].extent);
    }
    read_between(0, Level(groups_.size()), reader, true, {});
  }

 private:
  struct Extent {
    Level lowest = 0, highest = 0, variables = 0;
    Index first = kNoIndex, last = 0, clauses = 0;
    bool has_input = false;  // one of its own variables seems to be one
  };
  enum class Role : uint8_t { kInner, kInput, kOutput };
  // As it was when this variable had joined it.
  struct Group {
    Level leader = kNoLevel;
    Extent extent;
    Level after_last_input = kNoLevel;  // the first stage without a gap since a new one was met
    Level before_old_input = kNoLevel;  // the last stage before a variable that was met long ago
    bool is_closed = false, is_whole = false, is_turning_point = true;
    // Some variable has joined two groups without a clause of its own, as an input of both would.
    bool is_doubtful = false;
    bool has_failed_quickly = false;
    // The last so many variables have clauses only with strangers, as the program's own gates do.
    Level helpers = 0;
    Role role = Role::kInner;  // that this variable seems to have
  };

  // The runs around this one that have failed, of about one length.
  struct Failures {
    uint64_t clauses = UINT64_MAX;  // of the first
    int count = 0;
    bool have_gaps = false, have_input = false;
  };

  // Unit clauses may stand anywhere.
  Index gaps_in(const Extent &extent) const {
    if (!extent.clauses) return 0;
    const Index units = units_before_[extent.last] - units_before_[extent.first];
    return extent.last - extent.first + 1 - extent.clauses - units;
  }

  bool is_run(Level level) const {
    const Group &group = groups_[level];
    return group.is_whole && group.is_turning_point && group.extent.variables > 1 &&
           group.extent.clauses;
  }

  // Returns how many clauses it has read.
  uint64_t read_between(Level first, Level end, RunReader &reader, bool is_slow, Failures outer) {
    uint64_t read = 0;
    for (Level level = first; level < end; level++) {
      const Extent &extent = groups_[level].extent;
      if (!is_run(level) || extent.clauses > clauses_left_) continue;
      control_.check();
      const bool is_doubtful = groups_[level].is_doubtful;
      if (is_doubtful && !is_slow) continue;
      // Where an IDPool has numbered inputs and earlier encodings by turns, each of those makes a
      // run with gaps around a long encoding. So does each input that the program's clauses leave
      // out, without gaps. So the first run that has lost either flaw starts afresh.
      const bool has_gaps = gaps_in(extent);
      const bool is_alike = 2 * uint64_t{extent.clauses} > outer.clauses &&
                            has_gaps >= outer.have_gaps && extent.has_input >= outer.have_input;
      if (is_alike && outer.count >= effort::kRunsWithinEachOther) {
        outer.have_gaps |= has_gaps;
        continue;
      }
      const auto read_within = [&](bool slowly) {
        Failures now = is_alike ? outer : Failures{extent.clauses};
        now.count += slowly || !is_doubtful;
        now.have_gaps = has_gaps;
        now.have_input = extent.has_input;
        return read_between(level + 1, extent.highest + 1, reader, slowly, now);
      };
      clauses_left_ -= extent.clauses;
      ClauseRun run = listed(extent);
      const std::vector<Index> beside = clauses_beside(extent, run);
      const uint64_t inputs = run.inputs.size();
      const bool is_likely = extent.clauses <= inputs * (effort::kClausesPerInputPair * inputs +
                                                         effort::kClausesPerInput);
      const size_t mark = reader.mark();
      const uint64_t gates = clauses_of_gates(extent);
      const auto is_most = [&](uint64_t within) {
        return within && 10 * (within + gates) >= 9 * uint64_t{extent.clauses};
      };
      // Those beside it may as well be the user's own, and if they are many they mostly are.
      ClauseRun longer = run;
      longer.clauses.insert(longer.clauses.end(), beside.begin(), beside.end());
      std::sort(longer.clauses.begin(), longer.clauses.end());
      const bool is_tried = !is_doubtful && !groups_[level].has_failed_quickly;
      bool is_read = is_tried && reader.read_quickly(longer);
      const bool is_longer = is_read || beside.empty();
      if (!is_longer && is_tried) is_read = reader.read_quickly(run);
      groups_[level].has_failed_quickly = !is_read;
      if (is_longer || (!is_read && beside.size() <= effort::kFewBeside)) run = std::move(longer);
      clauses_left_ += is_read ? effort::kReadingsEarned * extent.clauses : 0;
      uint64_t within = is_read ? extent.clauses : read_within(false);
      if (is_read && gates && !reader.is_exact_since(mark)) {  // it may be a bound on those
        reader.take_back(mark);
        if (!is_most(within = read_within(false)) || !reader.is_exact_since(mark)) {
          reader.take_back(mark);
          reader.read_quickly(run);
          within = extent.clauses;
        }
      }
      if (is_slow && !is_most(within)) {
        reader.take_back(mark);
        const bool is_taken =
            is_likely && ((is_doubtful && reader.read_quickly(run)) || reader.read_slowly(run));
        const bool may_be_read = is_likely && !is_taken && reader.is_out_of_work();
        within = is_taken ? extent.clauses : read_within(true);
        if (may_be_read && 2 * within < extent.clauses) reader.note_unread(extent.clauses - within);
      }
      read += within;
      level = extent.highest;
    }
    return read;
  }

  // Of the variables that the inputs alone define, as when a bound is on products.
  uint64_t clauses_of_gates(const Extent &extent) const {
    uint64_t all = 0;
    for (Level level = extent.lowest; level <= extent.highest; level++) {
      uint64_t by_sign[2] = {};
      bool is_on_inputs = true;
      for (Index i : occurrences_[level]) {
        if (owners_[i] != level) continue;
        const Lit *const end = formula_[i].end();
        by_sign[is_negative(end[-1])]++;
        is_on_inputs &= level_of(end[-2]) < extent.lowest;
      }
      if (is_on_inputs && by_sign[0] && by_sign[1]) all += by_sign[0] + by_sign[1];
    }
    return all;
  }

  // A shuffled formula as a whole is a stretch too. But an encoder's next clause is like its last.
  bool is_orderly(const Extent &extent) const {
    const Index pairs = std::min(extent.last - extent.first, effort::kGlanceForGaps);
    const Index first = extent.first + (extent.last - extent.first - pairs) / 2;
    Index alike = 0;
    for (Index i = first; i < first + pairs; i++) {
      const Span<Lit> a = formula_[i], b = formula_[i + 1];
      const auto is_near = [](Lit x, Lit y) { return level_of(x) - level_of(y) + 1 <= 2; };
      alike += std::max(a.size(), b.size()) <= effort::kLongestInRun &&
               std::find_first_of(a.begin(), a.end(), b.begin(), b.end(), is_near) != a.end();
    }
    return 2 * alike >= pairs;
  }

  // By the first: two inputs that are too heavy together have the signs that the encoding has.
  bool has_likely_gap(const Extent &extent) const {
    const auto is_own = [&](Index i) { return owners_[i] - extent.lowest < extent.variables; };
    const Index end = std::min(extent.last, extent.first + effort::kGlanceForGaps);
    Index gap = extent.first;
    while (gap < end && (is_own(gap) || formula_[gap].size() < 2)) gap++;
    for (Lit lit : gap < end ? formula_[gap] : Span<Lit>()) {
      const Span<Index> all = occurrences_[level_of(lit)];
      const Index *at = std::lower_bound(all.begin(), all.end(), extent.first);
      const Index *const stop = at + std::min<long>(all.end() - at, effort::kGlanceForGaps);
      for (; at < stop && *at <= extent.last; at++) {
        if (is_own(*at) && !std::binary_search(formula_[*at].begin(), formula_[*at].end(), lit))
          return false;
      }
    }
    return true;
  }

  // A selector that is numbered after the encoding to whose clauses it is added.
  void find_selectors() {
    const auto has = [&](Index i) {
      return i < formula_.size() && formula_[i].size() > 1 && !outside_.has(i);
    };
    const auto from_top = [&](Index i, size_t place) {
      return formula_[i].end()[-1 - long(place)];
    };
    for (Index first = 0, end = 1; first < formula_.size(); first = end++) {
      while (has(first) && has(end) && from_top(end, 0) == from_top(first, 0)) end++;
      const auto is_inside = [&](Index i) {
        const Span<Index> its = occurrences_[level_of(from_top(i, 1))];
        return its.size() > 2 && its[0] >= first && its[its.size() - 1] < end;
      };
      if (end - first >= effort::kShortestRunWithSelector && is_inside(first + 2) &&
          is_inside((first + end) / 2))
        is_selector_[level_of(from_top(first, 0))] = true;
    }
  }

  Level leader_of(Level level) {
    while (groups_[level].leader != level)
      level = groups_[level].leader = groups_[groups_[level].leader].leader;
    return level;
  }

  // An input has one sign and no clause of its own. An output follows from newer variables, and
  // only conflicts read it.
  Role role_of(Level level) const {
    bool is_output = true, has_own = false, has_sign[2] = {};
    for (Index i : occurrences_[level]) {
      const Span<Lit> clause = formula_[i];
      if (clause.size() == 1) continue;
      const Lit *const at = std::lower_bound(clause.begin(), clause.end(), positive(level));
      has_own |= at + 1 == clause.end();
      has_sign[is_negative(*at)] = true;
      is_output &= is_negative(*at) ? std::all_of(clause.begin(), clause.end(), is_negative)
                                    : std::any_of(at, clause.end(), is_negative);
    }
    if (is_output && (has_sign[0] || !has_sign[1])) return Role::kOutput;
    return !has_own && has_sign[0] != has_sign[1] ? Role::kInput : Role::kInner;
  }

  void take(Level level) {
    Extent extent{level, level, 1};
    bool is_input = outside_.is_used[level];
    int ternary = 0;
    std::vector<Level> lower;
    met_.clear();
    seen_.clear();
    for (Index i : occurrences_[level]) {
      if (formula_[i].size() == 1) continue;
      if (owners_[i] == kNoLevel) {
        owners_[i] = level;
        extent.clauses++;
        extent.first = std::min(extent.first, i);
        extent.last = i;
        for (Lit lit : formula_[i]) lower.push_back(level_of(lit));
        // An adder's output has its ternary clauses before it is compared.
        is_input |= formula_[i].size() > effort::kLongestInRun && ternary < 3;
        ternary += formula_[i].size() == 3 || formula_[i].size() == 4;
      } else if (const Level other = leader_of(owners_[i]); seen_.add(other)) {
        met_.push_back(other);
        is_input |= groups_[other].is_closed;
      }
    }
    Group &group = groups_[level];
    group.leader = level;
    group.is_closed = is_input;
    group.is_doubtful = !extent.clauses && met_.size() > 1;
    // The bits of a binary code share no clause, but theirs take turns.
    if (met_.empty() && level + 1 < groups_.size() && !is_selector_[level + 1]) {
      const Level other = leader_of(level + 1);
      const Extent &its = groups_[other].extent;
      if (!groups_[other].is_closed &&
          (!extent.clauses || (extent.first < its.last && extent.last > its.first)))
        met_.push_back(other);
    }
    for (Level other : met_) {
      groups_[other].is_closed |= group.is_closed;
      if (group.is_closed) continue;
      const Extent &its = groups_[other].extent;
      groups_[other].leader = level;
      group.is_doubtful |= groups_[other].is_doubtful;
      extent = {level,
                std::max(extent.highest, its.highest),
                extent.variables + its.variables,
                std::min(extent.first, its.first),
                std::max(extent.last, its.last),
                extent.clauses + its.clauses,
                extent.has_input || its.has_input};
    }
    group.extent = extent;
    if (group.is_closed) return;
    // Only clauses on the inputs alone may stand between.
    group.is_whole = extent.highest - level + 1 == extent.variables &&
                     gaps_in(extent) <= extent.clauses / effort::kClausesPerGap + 1;
    const bool is_old = met_by_[level] != kNoLevel &&
                        met_by_[level] - level > extent.variables / effort::kPartsSinceOldInput;
    bool meets_input = false, meets_only_inputs = true;
    for (Level other : lower) {
      const Level before = std::exchange(met_by_[other], level);
      if (before == level) continue;
      const bool is_new = before == kNoLevel || leader_of(before) != level;
      meets_input |= is_new;
      meets_only_inputs &= is_new || other == level;
    }
    group.role = role_of(level);
    group.extent.has_input |= group.role == Role::kInput;
    if (met_.size() == 1) {
      Group &before = groups_[met_[0]];
      before.is_turning_point = gaps_in(extent) > gaps_in(before.extent) || !group.is_whole;
      if (!before.is_turning_point)
        group.before_old_input = is_old ? met_[0] : before.before_old_input;
      before.is_turning_point |=
          group.role != before.role && (before.role == Role::kOutput || group.role == Role::kInput);
      group.helpers = meets_only_inputs && extent.clauses ? before.helpers + 1 : 0;
      if (group.helpers == effort::kHelpersInARow && level + group.helpers <= extent.highest)
        groups_[level + group.helpers].is_turning_point = true;
      if (!meets_input) group.after_last_input = before.after_last_input;
    }
    if (group.after_last_input == kNoLevel && !gaps_in(extent)) group.after_last_input = level;
  }

  // Where two inputs are too heavy together, their clause has no variable of the encoding.
  bool is_on_inputs(Index i, const ClauseRun &run) const {
    const auto is_first = [&](Lit lit) {
      const auto by_level = [](Lit a, Lit b) { return level_of(a) < level_of(b); };
      const auto at = std::lower_bound(run.inputs.begin(), run.inputs.end(), lit, by_level);
      return at != run.inputs.end() && *at == negated(lit);
    };
    return i < formula_.size() && !outside_.has(i) && formula_[i].size() > 1 &&
           formula_[i].size() <= effort::kLongestInRun &&
           std::all_of(formula_[i].begin(), formula_[i].end(), is_first);
  }

  std::vector<Index> clauses_beside(const Extent &extent, const ClauseRun &run) const {
    std::vector<Index> beside;
    for (Index i = extent.first - 1;
         is_on_inputs(i, run) && extent.first - i <= extent.clauses / effort::kClausesPerGap + 1;
         i--)
      beside.push_back(i);
    if (is_on_inputs(extent.last + 1, run)) beside.push_back(extent.last + 1);
    return beside;
  }

  ClauseRun listed(const Extent &extent) {
    const auto is_own = [&](Lit lit) { return level_of(lit) - extent.lowest < extent.variables; };
    const auto has_own = [&](Index i) {
      return std::any_of(formula_[i].begin(), formula_[i].end(), is_own);
    };
    ClauseRun run;
    for (Index i = extent.first; i <= extent.last; i++) {
      if (has_own(i) && formula_[i].size() > 1) run.clauses.push_back(i);
    }
    seen_.clear();
    std::vector<Lit> firsts;
    for (Index i : run.clauses) {
      for (Lit lit : formula_[i]) {
        if (!is_own(lit) && seen_.add(level_of(lit))) firsts.push_back(lit);
      }
    }
    std::sort(firsts.begin(), firsts.end());
    run.inputs = negations(firsts);
    for (Index i = extent.first; i <= extent.last; i++) {
      if (is_on_inputs(i, run)) run.clauses.push_back(i);
    }
    for (Level level = extent.lowest; level <= extent.highest; level++) {
      for (Index i : occurrences_[level]) {
        if (formula_[i].size() == 1) run.clauses.push_back(i);
      }
    }
    std::sort(run.clauses.begin(), run.clauses.end());
    return run;
  }

  const Formula &formula_;
  const Outside &outside_;
  Control &control_;
  Reservation account_;
  const Lists<Index> occurrences_;   // by level
  std::vector<Level> owners_, met_;  // a clause's owner is its highest variable
  std::vector<Level> met_by_;        // the last owner of a clause with this variable
  std::vector<Index> units_before_;  // by clause
  std::vector<Group> groups_;
  std::vector<bool> is_selector_;
  Marks seen_;
  uint64_t clauses_left_ =
      effort::kFreeReadings + std::min<uint64_t>(effort::kReadingsPerClause * formula_.size(),
                                                 2 * formula_.size() + effort::kMostRepeated);
};

}  // namespace

void read_runs(const Formula &formula, const Outside &outside, Control &control,
               RunReader &reader) {
  RunFinder(formula, outside, Level(outside.is_used.size()), control).run(reader);
}

}  // namespace pz
