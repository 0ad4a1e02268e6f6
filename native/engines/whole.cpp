// The paper's variable elimination, on one ZDD for the whole formula: in the given order, or by
// speculative trials that are bounded in nodes or in clauses.
#include "engines/engines.hpp"
#include "engines/listing.hpp"
#include "engines/trials.hpp"

namespace pz {
namespace {

class Whole {
 public:
  explicit Whole(Elimination &job)
      : task_(job.task),
        algebra_(job, task_.engine == PZ_ORIGINAL ? effort::kRoomyForOne : effort::kRoomyForTrials),
        clauses_(algebra_.clause_set(algebra_.all_clauses())),
        fixed_(algebra_.manager.hold(kTrue)) {}

  pz_status run() {
    try {
      propagate();
      task_.engine == PZ_ORIGINAL ? follow_order() : speculate();
    } catch (const Stop &) {
      if (task_.goal != PZ_BOUNDED) throw;
      algebra_.job.control.resume();
      if (clauses_ == kFalse) return PZ_REFUTED;
      list_residual(algebra_, {clauses_, fixed_}, {});
      throw;
    }
    if (clauses_ == kFalse) return PZ_REFUTED;
    list_residual(algebra_, {clauses_, fixed_}, {});
    return PZ_DONE;
  }

 private:
  void follow_order() {
    for (Level variable : algebra_.schedule.order) {
      if (is_sink(clauses_)) return;
      eliminate(clauses_, variable);
      propagate();
    }
  }

  void speculate() {
    Trials trials(algebra_, task_.engine == PZ_NODE);
    for (std::vector<Level> left; left = candidates(), !left.empty();) {
      const Trials::Choice choice = trials.choose(clauses_, left);
      if (!choice.within_bound && task_.goal == PZ_BOUNDED) return;
      if (choice.made && !algebra_.lemmas) {
        replace(clauses_, left[choice.position], choice.made->resolution, choice.made->result);
      } else {
        eliminate(clauses_, left[choice.position]);
      }
      propagate();
    }
  }

  std::vector<Level> candidates() {
    std::vector<bool> occurs(algebra_.numbering.size());
    algebra_.walk.visit(clauses_);
    for (Ref ref : algebra_.walk.nodes()) occurs[algebra_.store()[ref].level] = true;
    std::vector<Level> left;
    for (Level level : algebra_.schedule.order) {
      if (occurs[level]) left.push_back(level);
    }
    return left;
  }

  void eliminate(Root &from, Level variable) {
    const Resolution resolution = algebra_.resolve(from, variable);
    if (!resolution.occurred()) return;
    replace(from, variable, resolution, algebra_.unite(resolution.rest, resolution.resolvents));
  }

  void replace(Root &from, Level variable, const Resolution &resolution, const Root &result) {
    algebra_.record(variable, resolution);
    from = result;
    algebra_.reporter.describe_resolution(resolution.positive, resolution.negative,
                                          resolution.resolvents);
    const bool sized = algebra_.reporter.enabled();
    algebra_.reporter.send({&variable, 1}, sized ? size_of(clauses_, algebra_.walk) : Size());
  }

  void propagate() {
    std::vector<Level> assigned;
    for (Root units; !is_sink(units = algebra_.units(clauses_));) {
      fixed_ = algebra_.unite(fixed_, units);
      clauses_ = algebra_.propagate(clauses_, units);
      for (Ref ref = units; ref != kTrue; ref = algebra_.store()[ref].rest) {
        assigned.push_back(algebra_.store()[ref].level);
      }
    }
    if (clauses_ == kFalse) return;
    std::sort(assigned.begin(), assigned.end());
    for (Level level : assigned) {
      if (!algebra_.schedule.kept[level]) eliminate(fixed_, level);
    }
  }

  const pz_eliminate_task &task_;
  Algebra algebra_;
  Root clauses_;
  Root fixed_;  // unit clauses that were propagated out of the others
};

}  // namespace

pz_status eliminate_in_whole(Elimination &job) { return Whole(job).run(); }

}  // namespace pz
