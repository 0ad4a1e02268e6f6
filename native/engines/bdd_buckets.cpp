// Bucket elimination on BDDs (Pan and Vardi), quantifying a whole group in one and-exists. What is
// left over the kept variables is counted, compiled, or listed through an irredundant cover.
#include "diagram/inequality.hpp"
#include "diagram/leaves.hpp"
#include "engines/buckets.hpp"
#include "engines/compiling.hpp"
#include "engines/engines.hpp"
#include "engines/listing.hpp"
#include "engines/number_buckets.hpp"

namespace pz {
namespace {

class BddBuckets {
 public:
  explicit BddBuckets(Elimination &job)
      : algebra_(job, effort::kRoomyForBuckets), buckets_(algebra_) {}

  pz_status run() {
    if (!put_constraints()) return PZ_REFUTED;
    const Schedule &schedule = algebra_.schedule;
    for (size_t first = 0, end; first < buckets_.last(); first = end) {
      // A variable with an empty bucket is in no other diagram, so it can go along.
      for (end = first + 1; end < buckets_.last(); end++) {
        if (!schedule.joins_earlier[end] && !buckets_.is_empty(end)) break;
      }
      algebra_.manager.begin_step();
      if (!step(first, end)) return PZ_REFUTED;
    }
    algebra_.manager.begin_step(UINT64_MAX / 2);
    const Buckets::Contents left = buckets_.take(buckets_.last(), buckets_.last() + 1);
    if (algebra_.job.task.engine == PZ_NUMBER_BUCKETS) return sum_out(left);
    return algebra_.job.task.goal == PZ_PROJECT ? list(left) : count(left);
  }

 private:
  bool put_constraints() {
    const pz_eliminate_task &task = algebra_.job.task;
    algebra_.manager.begin_step(UINT64_MAX / 2);
    for (const Constraint &each : read_constraints(task.constraints, &algebra_.numbering, 0)) {
      require_sound(each.relation == PZ_AT_LEAST && !algebra_.lemmas);
      const Root bdd = inequality_bdd(algebra_.manager, each);
      if (bdd == kFalse) return false;
      buckets_.put(bdd);
    }
    return true;
  }

  // The conjunction of all but the largest diagram, and that one.
  std::pair<Root, Root> gather(Buckets::Contents contents) {
    std::vector<Root> &diagrams = contents.diagrams;
    if (!buckets_.top_goes_first()) sort_by_size(diagrams, algebra_.walk);
    Root others = algebra_.conjunction(std::move(contents.clauses));
    if (diagrams.empty()) return {others, algebra_.manager.hold(kTrue)};
    for (size_t i = 0; i + 1 < diagrams.size(); i++) {
      others = algebra_.conjoin(others, diagrams[i]);
    }
    return {others, diagrams.back()};
  }

  bool step(size_t first, size_t end) {
    const Span<Level> group(&algebra_.schedule.order[first], end - first);
    const auto [others, largest] = gather(buckets_.take(first, end));
    const Root result = algebra_.and_exists(others, largest, group);
    if (result != kFalse) {
      algebra_.trail.search(group, others, largest, algebra_.store(), algebra_.walk);
    }
    algebra_.record(group);
    buckets_.put(result);
    algebra_.reporter.describe_conjunction(others, largest, result);
    algebra_.reporter.send(group, buckets_.size());
    return result != kFalse;
  }

  pz_status count(const Buckets::Contents &left) {
    const auto [others, largest] = gather(left);
    const Root all = algebra_.conjoin(others, largest);
    if (all == kFalse) return PZ_REFUTED;
    if (algebra_.job.task.goal == PZ_COUNT) {
      algebra_.walk.visit(all);
      algebra_.job.out.models = algebra_.walk.models(all, algebra_.schedule.kept);
    } else if (algebra_.job.task.goal == PZ_COMPILE) {
      list_bdd(algebra_, all);
    } else {
      list_residual(algebra_, {}, {});
    }
    return PZ_DONE;
  }

  pz_status sum_out(const Buckets::Contents &left) {
    Level going = 0;
    algebra_.manager.tables.argument = &going;
    const auto prepare = [&](Level level, Ref) { going = level; };
    const std::vector<bool> &kept = algebra_.schedule.kept;
    const bool compiles = algebra_.job.task.goal == PZ_COMPILE;
    const Root leaf = compiles ? NumberBuckets<Terms>(algebra_, left).run(kept, prepare)
                               : NumberBuckets<Counts>(algebra_, left).run(kept, prepare);
    if (leaf == kFalse) return PZ_REFUTED;
    if (compiles) {
      list_terms(algebra_, leaf);
    } else {
      algebra_.job.out.models = Counts::value(algebra_.store(), leaf);
    }
    return PZ_DONE;
  }

  pz_status list(const Buckets::Contents &left) {
    std::vector<Root> covers;
    for (const Root &root : left.diagrams) covers.push_back(algebra_.cover(root));
    list_residual(algebra_, covers, left.clauses);
    return PZ_DONE;
  }

  Algebra algebra_;
  Buckets buckets_;
};

}  // namespace

pz_status eliminate_bdd_buckets(Elimination &job) { return BddBuckets(job).run(); }

}  // namespace pz
