// Local elimination: which variable goes next, and when the other techniques run.
//
// Variables wait in a queue, cheapest first, and come back only when their clauses have changed.
// BOUNDED takes those that add no more clauses than the bound allows. PROJECT takes them all, and
// removes redundant clauses as it goes. COUNT is BOUNDED, but also takes kept variables that other
// kept ones define, as that leaves the number of models alone.
#include <queue>

#include "engines/engines.hpp"
#include "engines/schedule.hpp"
#include "local/equivalences.hpp"
#include "local/probing.hpp"
#include "local/resolver.hpp"

namespace pz {
namespace {

constexpr size_t kMaxPairs = 10000;  // beyond this a bounded step is not even estimated
constexpr size_t kLongClause = 100;  // a bounded step makes nothing longer
constexpr size_t kLongParent = 1000;
constexpr uint64_t kStepWork = 100000;  // for one bounded distribution, with no growth
constexpr int kRounds = 3;
// In ticks. Pruning too often takes away the propagations that show resolvents to be redundant.
constexpr uint64_t kStepsPerPruning = 8;
constexpr uint64_t kProbeTicks = 10, kVivifyTicks = 20, kPruneTicks = 2000;  // for each literal
constexpr uint64_t kTicksPerWork = 16;  // a watch is that much cheaper than a recursive call

class Eliminator {
 public:
  explicit Eliminator(Context &context)
      : context_(context),
        task_(context.task),
        numbering_(view(task_.formula.literals), view(task_.levels)),
        schedule_(task_, numbering_),
        database_(context, numbering_),
        trail_(context, numbering_),
        resolver_(context, numbering_, schedule_.kept, database_, trail_),
        queued_(numbering_.size(), kNotQueued) {}

  pz_status run() {
    database_.settle();
    try {
      if (task_.kind == PZ_LOCAL) task_.goal == PZ_PROJECT ? project() : preprocess();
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
    for (int round = 0; round < kRounds && !database_.refuted(); round++) {
      const size_t before = database_.literal_count();
      substitute_equivalences();
      database_.simplify();
      probe_failed_literals(database_, context_.control, effort(kProbeTicks));
      if (round > 0) vivify(database_, context_.control, effort(kVivifyTicks), false);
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
      due_ticks = database_.ticks + kStepsPerPruning * cost;
    };
    schedule_pruning(effort(kPruneTicks / 8));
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
    vivify(database_, context_.control, effort(kPruneTicks), true);
    database_.simplify();
  }

  uint64_t effort(uint64_t per_literal) const {
    return per_literal * (database_.literal_count() + 10000);
  }

  bool may_go(Level variable) const { return !schedule_.kept[variable] || task_.goal == PZ_COUNT; }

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

  void substitute_equivalences() {
    database_.settle();
    if (database_.refuted()) return;
    const bool tie_kept = task_.goal == PZ_COUNT;
    for (const auto &[variable, same] : tie_equivalences(database_, schedule_.kept, tie_kept)) {
      if (database_.refuted()) return;
      context_.control.check();
      resolver_.select(variable);
      if (resolver_.longest_parent() > kLongParent) continue;
      if (!find_equivalence(database_, resolver_.pos, resolver_.neg, same)) continue;
      if (resolver_.distribute(SIZE_MAX, 0)) resolver_.commit();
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
    const size_t bound = size_t(task_.bound), allowed = p + n + bound;
    if (p * n > kMaxPairs + bound) return;
    resolver_.select(variable);
    // Each of a clause's variables would pay for its length, only to find the resolvents too long.
    if (p && n && resolver_.longest_parent() > kLongParent) return;
    const bool defined = p && n && find_gate(database_, resolver_.pos, resolver_.neg);
    if (schedule_.kept[variable] && !(defined && gate_has_only_kept_inputs())) return;
    // Subsumption among the resolvents may yet bring a somewhat higher number within the bound.
    if (!resolver_.has_few_pairs(allowed + allowed / 2)) return;
    if (!resolver_.distribute(allowed, kStepWork + 16 * std::min(bound, p * n))) return;
    if (resolver_.longest_resolvent() <= kLongClause) resolver_.commit();
  }

  void eliminate_unbounded(Level variable) {
    const uint64_t spent = resolver_.work() + database_.ticks / kTicksPerWork;
    if (task_.total_budget && spent > task_.total_budget) throw Stop{PZ_OUT_OF_WORK};
    resolver_.select(variable);
    find_gate(database_, resolver_.pos, resolver_.neg);
    const size_t most = task_.step_budget ? task_.step_budget / 16 : task_.max_literals;
    if (!resolver_.distribute(std::min(most, task_.max_literals / 8), 0))
      throw Stop{PZ_OUT_OF_WORK};
    resolver_.commit(task_.total_budget ? kTicksPerWork * task_.total_budget : UINT64_MAX);
  }

  pz_status finish() {
    database_.settle();
    if (database_.refuted()) return PZ_REFUTED;
    Outputs &out = context_.out;
    for (const Lit &lit : database_.fixed()) {
      const Id unit = database_.unit(level_of(lit));
      if (!may_go(level_of(lit))) {
        out.add_clause(numbering_, {&lit, 1}, unit);
        continue;
      }
      trail_.clause(lit, {&lit, 1});
      out.variables.push_back(numbering_.name(level_of(lit)));
      database_.unlog(unit, {&lit, 1});
      resolver_.report_fixed(lit);
    }
    std::vector<Lit> clause;
    for (CRef c = 0; c < database_.end(); c = database_.next(c)) {
      if (database_.is_dead(c)) continue;
      clause.assign(database_.literals(c).begin(), database_.literals(c).end());
      std::sort(clause.begin(), clause.end());
      out.add_clause(numbering_, clause, database_.id(c));
    }
    out.has_residual = true;
    return PZ_DONE;
  }

  Context &context_;
  const pz_task &task_;
  const Numbering numbering_;
  const Schedule schedule_;
  Database database_;
  Trail trail_;
  Resolver resolver_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
  std::vector<uint64_t> queued_;  // the cost under which a variable is in the queue
};

}  // namespace

pz_status eliminate_locally(Context &context) { return Eliminator(context).run(); }

}  // namespace pz
