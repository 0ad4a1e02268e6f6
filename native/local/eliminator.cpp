// Local elimination: which variable goes next, and when the other techniques run.
//
// Variables wait in a queue, cheapest first, and come back only when their clauses have changed.
// BOUNDED takes those that add no more clauses than the bound allows. PROJECT takes them all, and
// removes redundant clauses as it goes. COUNT is BOUNDED, but also takes kept variables that other
// kept ones define, as that leaves the number of models alone.
#include "local/eliminator.hpp"

#include <algorithm>
#include <queue>

#include "elimination/schedule.hpp"
#include "local/effort.hpp"
#include "local/equivalences.hpp"
#include "local/merging.hpp"
#include "local/probing.hpp"
#include "local/resolver.hpp"
#include "local/vivify.hpp"

namespace pz {
namespace {

class Eliminator {
 public:
  explicit Eliminator(Elimination &job)
      : job_(job),
        task_(job.task),
        numbering_(view(task_.formula.literals), view(task_.levels)),
        schedule_(task_, numbering_),
        database_(job, numbering_),
        trail_(job.out.trail, numbering_, job.control, job.trail_limit()),
        resolver_(job, numbering_, schedule_.kept, database_, trail_),
        is_pinned_(numbering_.flags(view(task_.pinned))),
        queued_(numbering_.size(), kNotQueued) {}

  pz_status run() {
    database_.settle();
    try {
      task_.goal == PZ_PROJECT ? project() : preprocess();
    } catch (const Stop &) {
      // Limits are only seen to between changes, so the database is whole.
      if (finish() == PZ_REFUTED) return PZ_REFUTED;
      throw;
    }
    return finish();
  }

 private:
  using Entry = std::pair<uint64_t, Level>;
  static constexpr uint64_t kNotQueued = UINT64_MAX;

  void preprocess() {
    for (int round = 0; round < effort::kRounds && !database_.refuted(); round++) {
      const size_t before = database_.literal_count();
      substitute_equivalences();
      if (round == 0 && uses(PZ_MERGING_GATES)) merge_equal_gates();
      database_.simplify();
      if (uses(PZ_PROBING)) probe();
      if (round > 0 && uses(PZ_VIVIFICATION))
        vivify(database_, job_.control, ticks_for(effort::kVivifyTicks), false);
      for (Level variable; (variable = next()) != kNoLevel;) try_bounded(variable);
      if (round > 0 && database_.literal_count() >= before - before / 50) break;
    }
  }

  void project() {
    // Pruning is due when the formula has grown, or the steps have cost far more than it would.
    size_t due_literals = 0;
    uint64_t due_ticks = 0;
    const auto schedule_pruning = [&](uint64_t cost) {
      due_literals = database_.literal_count() + database_.literal_count() / 4;
      due_ticks = database_.ticks + effort::kStepsPerPruning * cost;
    };
    schedule_pruning(ticks_for(effort::kPruneTicks / 8));
    for (Level variable; (variable = next()) != kNoLevel;) {
      eliminate_unbounded(variable);
      if (database_.literal_count() <= due_literals && database_.ticks <= due_ticks) continue;
      const uint64_t before = database_.ticks;
      prune();
      schedule_pruning(database_.ticks - before);
    }
    prune();
  }

  void prune() {
    vivify(database_, job_.control, ticks_for(effort::kPruneTicks), true);
    database_.simplify();
  }

  uint64_t ticks_for(uint64_t per_literal) const {
    return per_literal * (database_.literal_count() + 10000);
  }

  bool uses(pz_technique technique) const { return !(task_.skipped & technique); }

  bool may_go(Level variable) const {
    return task_.goal == PZ_COUNT ? !is_pinned_[variable] : !schedule_.kept[variable];
  }

  uint64_t cost(Level variable) const {
    if (task_.order.size) return schedule_.rank[variable];
    const uint64_t p = database_.count(positive(variable));
    const uint64_t n = database_.count(negated(positive(variable)));
    return p * n + p + n;
  }

  // The next variable to try, after the last step's aftermath; kNoLevel at the end.
  Level next() {
    database_.simplify();
    database_.tidy();
    for (Level variable : database_.take_touched()) {
      if (!may_go(variable) || cost(variable) == queued_[variable]) continue;
      queue_.emplace(queued_[variable] = cost(variable), variable);
    }
    while (!queue_.empty() && !database_.refuted()) {
      const auto [queued_cost, variable] = queue_.top();
      queue_.pop();
      if (queued_cost != queued_[variable]) continue;
      queued_[variable] = kNotQueued;
      const Lit lit = positive(variable);
      if (database_.count(lit) || database_.count(negated(lit))) return variable;
    }
    return kNoLevel;
  }

  void probe() {
    const std::vector<Binary> resolvents =
        probe_failed_literals(database_, job_.control, ticks_for(effort::kProbeTicks));
    if (!resolvents.empty()) substitute_equivalences(resolvents);
    for (const Binary &binary : resolvents) database_.unlog(binary.id, {binary.literals, 2});
    database_.simplify();
  }

  void substitute_equivalences(Span<Binary> further = {}) {
    database_.settle();
    if (database_.refuted() || !uses(PZ_SUBSTITUTION)) return;
    const bool tie_kept = task_.goal == PZ_COUNT;
    for (const auto &[variable, same] :
         tie_equivalences(database_, schedule_.kept, tie_kept, further)) {
      if (database_.refuted()) return;
      job_.control.check();
      if (!may_go(variable)) continue;
      resolver_.select(variable);
      if (resolver_.longest_parent() > effort::kLongParent) continue;
      if (!find_equivalence(database_, resolver_.pos, resolver_.neg, same)) continue;
      if (resolver_.distribute(SIZE_MAX, 0)) resolver_.commit();
    }
  }

  // Before subsumption and elimination, which blur the gates.
  void merge_equal_gates() {
    for (int pass = 0; pass < effort::kMergePasses && !database_.refuted(); pass++) {
      const size_t found =
          tie_equal_gates(database_, job_, numbering_, [&](Level it) { return may_go(it); });
      if (found) substitute_equivalences();
      if (found * effort::kLevelsPerMerge <= database_.levels()) break;
    }
  }

  bool gate_has_only_kept_inputs() const {
    for (const Side *side : {&resolver_.pos, &resolver_.neg}) {
      for (size_t i = 0; i < side->gate; i++) {
        for (Lit lit : database_.literals(side->clauses[i])) {
          if (!schedule_.kept[level_of(lit)]) return false;
        }
      }
    }
    return true;
  }

  void try_bounded(Level variable) {
    const size_t p = database_.count(positive(variable));
    const size_t n = database_.count(negated(positive(variable)));
    const size_t bound = size_t(task_.growth), allowed = p + n + bound;
    if (p * n > effort::kMaxPairs + bound) return;
    resolver_.select(variable);
    if (p && n && resolver_.longest_parent() > effort::kLongParent) return;
    const bool defined = p && n && find_gate(database_, resolver_.pos, resolver_.neg);
    if (schedule_.kept[variable] && !(defined && gate_has_only_kept_inputs())) return;
    // Subsumption among the resolvents may yet bring a somewhat higher number within the bound.
    if (!resolver_.has_few_pairs(allowed + allowed / 2)) return;
    if (!resolver_.distribute(allowed, effort::kStepWork + 16 * std::min(bound, p * n))) return;
    if (resolver_.longest_resolvent() <= effort::kLongClause) resolver_.commit();
  }

  void eliminate_unbounded(Level variable) {
    const uint64_t spent = resolver_.work() + database_.ticks / effort::kTicksPerWork;
    if (job_.context.setup.total_budget && spent > job_.context.setup.total_budget)
      throw Stop{PZ_OUT_OF_WORK};
    resolver_.select(variable);
    find_gate(database_, resolver_.pos, resolver_.neg);
    const size_t most =
        job_.context.setup.step_budget ? job_.context.setup.step_budget / 16 : task_.max_literals;
    if (!resolver_.distribute(std::min(most, task_.max_literals / 8), 0))
      throw Stop{PZ_OUT_OF_WORK};
    resolver_.commit(job_.context.setup.total_budget
                         ? effort::kTicksPerWork * job_.context.setup.total_budget
                         : UINT64_MAX);
  }

  pz_status finish() {
    database_.settle();
    if (database_.refuted()) return PZ_REFUTED;
    Reached &out = job_.out;
    const size_t units = database_.fixed().size();
    out.residual.reserve(database_.clause_count() + units, database_.literal_count() + units);
    for (const Lit &lit : database_.fixed()) {
      const Id unit = database_.unit(level_of(lit));
      if (!may_go(level_of(lit))) {
        out.residual.add(numbering_, {&lit, 1}, unit);
        continue;
      }
      trail_.clause(lit, {&lit, 1});
      out.eliminated.push_back(numbering_.name(level_of(lit)));
      database_.unlog(unit, {&lit, 1});
      report_fixed(job_.context, numbering_.external(lit), database_.literal_count(),
                   database_.clause_count());
    }
    std::vector<Lit> clause;
    for (CRef c = 0; c < database_.end(); c = database_.next(c)) {
      if (database_.is_dead(c)) continue;
      clause.assign(database_.literals(c).begin(), database_.literals(c).end());
      std::sort(clause.begin(), clause.end());
      out.residual.add(numbering_, clause, database_.id(c));
    }
    out.has_residual = true;
    return PZ_DONE;
  }

  Elimination &job_;
  const pz_eliminate_task &task_;
  const Numbering numbering_;
  const Schedule schedule_;
  Database database_;
  Trail trail_;
  Resolver resolver_;
  const std::vector<bool> is_pinned_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
  std::vector<uint64_t> queued_;  // the cost under which a variable is in the queue
};

}  // namespace

pz_status eliminate_locally(Elimination &job) { return Eliminator(job).run(); }

}  // namespace pz
