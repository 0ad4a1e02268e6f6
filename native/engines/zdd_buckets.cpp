// Davis-Putnam on ZDDs, a bucket at a time, with unit propagation.
#include "engines/buckets.hpp"
#include "engines/engines.hpp"
#include "engines/listing.hpp"

namespace pz {
namespace {

class ZddBuckets {
 public:
  explicit ZddBuckets(Elimination &job)
      : algebra_(job, effort::kRoomyForBuckets),
        buckets_(algebra_),
        fixed_(algebra_.manager.hold(kTrue)) {}

  pz_status run() {
    // A group's step leaves no cofactors from which to build a model, so it is for refuting only.
    const pz_eliminate_task &task = algebra_.job.task;
    const bool by_groups = task.goal == PZ_DECIDE && !task.full_trail;
    for (size_t first = 0, end; first < buckets_.last(); first = end) {
      end = first + 1;
      while (by_groups && end < buckets_.last() && algebra_.schedule.joins_earlier[end]) end++;
      algebra_.manager.begin_step();
      if (!(end == first + 1 ? step(first) : group_step(first, end))) return PZ_REFUTED;
    }
    const Buckets::Contents left = buckets_.take(buckets_.last(), buckets_.last() + 1);
    if (algebra_.job.task.goal == PZ_DECIDE && gather(left) == kFalse) return PZ_REFUTED;
    const Root rest = algebra_.unite(gather({{}, left.diagrams}), fixed_);
    if (rest == kFalse) return PZ_REFUTED;
    list_residual(algebra_, {rest}, left.clauses);
    return PZ_DONE;
  }

 private:
  Root gather(const Buckets::Contents &contents) {
    Root all = algebra_.clause_set(contents.clauses);
    for (const Root &root : contents.diagrams) all = algebra_.unite(all, root);
    return fixed_ == kTrue ? all : algebra_.propagate(all, fixed_);
  }

  // False if the empty clause was derived.
  bool step(size_t rank) {
    const Level variable = algebra_.schedule.order[rank];
    Root clauses = gather(buckets_.take(rank, rank + 1));
    if (clauses == kFalse) return false;
    // A fixed variable has just been propagated out of its bucket; only its unit is left.
    Resolution resolution = algebra_.resolve(fixed_, variable);
    if (resolution.occurred()) {
      fixed_ = resolution.rest;
    } else {
      resolution = algebra_.resolve(clauses, variable);
      clauses = resolution.rest;
    }
    clauses = algebra_.unite(clauses, resolution.resolvents);
    algebra_.record(variable, resolution);
    buckets_.put(clauses);
    algebra_.reporter.describe_resolution(resolution.positive, resolution.negative,
                                          resolution.resolvents);
    algebra_.reporter.send({&variable, 1}, buckets_.size());
    if (clauses == kFalse) return false;
    fixed_ = algebra_.unite(fixed_, algebra_.units(clauses));
    return true;
  }

  // The fixed units go in with the rest, as some may be on the group's variables.
  bool group_step(size_t first, size_t end) {
    const Span<Level> group(&algebra_.schedule.order[first], end - first);
    const Buckets::Contents contents = buckets_.take(first, end);
    const Root clauses = algebra_.unite(gather({contents.clauses, {}}), fixed_);
    const Root derived = gather({{}, contents.diagrams});
    const Root result = algebra_.eliminate_group(clauses, derived, group);
    fixed_ = algebra_.units(result);
    algebra_.trail.abandon();
    algebra_.record(group);
    buckets_.put(result);
    algebra_.reporter.describe_conjunction(clauses, derived, result);
    algebra_.reporter.send(group, buckets_.size());
    return result != kFalse;
  }

  Algebra algebra_;
  Buckets buckets_;
  Root fixed_;  // the unit clauses derived so far; part of the formula
};

}  // namespace

pz_status eliminate_zdd_buckets(Elimination &job) { return ZddBuckets(job).run(); }

}  // namespace pz
