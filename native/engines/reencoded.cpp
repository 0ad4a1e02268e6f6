// Buckets on a formula whose shared ZDD nodes have been named.
//
// A bucket's diagram has a copy of a shared node for each way that it can go on after it. A name
// stands for all that lies below, so each copy is a single node. For a pairwise at-most-one
// constraint the names are a sequential encoding, in the order of the levels.
#include <algorithm>
#include <functional>
#include <utility>

#include "base/lists.hpp"
#include "engines/engines.hpp"
#include "engines/listing.hpp"

namespace pz {
namespace {

class Reencoding {
 public:
  // The clauses go to the job's residual.
  explicit Reencoding(Elimination &job) {
    Algebra algebra(job, effort::kRoomyForBuckets);
    algebra.manager.begin_step(UINT64_MAX / 2);  // it reads the whole formula, as no step does
    for (int32_t variable : algebra.numbering.names()) highest = std::max(highest, variable);
    Indices clauses = algebra.all_clauses();
    const auto spanning =
        std::stable_partition(clauses.begin(), clauses.end(), within_group(algebra));
    const Root root = algebra.clause_set({spanning, clauses.end()});
    place(algebra, list_with_names(algebra, root, {clauses.begin(), spanning}, highest));
  }

  int32_t highest = 0;  // of the formula's own variables
  std::vector<int32_t> levels, order, groups;

 private:
  // Such a clause is gone after one step, and would only keep the others from sharing their ends.
  static std::function<bool(uint32_t)> within_group(const Algebra &algebra) {
    const Schedule &schedule = algebra.schedule;
    std::vector<uint32_t> group_of(algebra.numbering.size());
    for (uint32_t rank = 0, group = 0; rank < schedule.order.size(); rank++)
      group_of[schedule.order[rank]] = group += !schedule.joins_earlier[rank];
    return [&algebra, group_of](uint32_t index) {
      const Span<Lit> clause = algebra.formula[index];
      return std::all_of(clause.begin(), clause.end(), [&](Lit lit) {
        return group_of[level_of(lit)] == group_of[level_of(clause[0])];
      });
    };
  }

  // A name lies just above its node, and goes with the last of the node and its parents.
  void place(const Algebra &algebra, const std::vector<int32_t> &names) {
    const Schedule &schedule = algebra.schedule;
    const Walk &walk = algebra.walk;
    std::vector<uint32_t> last_rank(names.size());
    for (Ref ref : walk.nodes()) {
      const Node &node = algebra.store()[ref];
      for (Ref near : {ref, node.pos, node.neg, node.rest}) {
        uint32_t &rank = last_rank[walk.place(near)];
        rank = std::max(rank, schedule.rank[node.level]);
      }
    }
    const auto names_by = [&](auto key) {
      return Lists<int32_t>(algebra.numbering.size(), [&](auto put) {
        for (Ref ref : walk.nodes()) {
          if (const int32_t name = names[walk.place(ref)]) put(key(ref), name);
        }
      });
    };
    const auto by_level = names_by([&](Ref ref) { return algebra.store()[ref].level; });
    const auto by_rank = names_by([&](Ref ref) { return last_rank[walk.place(ref)]; });
    for (uint32_t i = 0; i < schedule.order.size(); i++) {
      levels.insert(levels.end(), by_level[i].begin(), by_level[i].end());
      levels.push_back(algebra.numbering.name(i));
      order.push_back(algebra.numbering.name(schedule.order[i]));
      order.insert(order.end(), by_rank[i].begin(), by_rank[i].end());
      if (!schedule.joins_earlier[i]) groups.push_back(0);
      groups.back() += int32_t(1 + by_rank[i].size());
    }
  }
};

pz_ints lent(const std::vector<int32_t> &values) { return {values.data(), values.size()}; }

}  // namespace

pz_status refute_reencoded(Elimination &job, pz_status (*buckets)(Elimination &)) {
  pz_eliminate_task task = job.task;
  if (task.goal != PZ_DECIDE || task.frozen.size || task.has_named)
    throw BadInput("only a refutation can reencode first");
  const Reencoding reencoding(job);
  const Clauses clauses = std::exchange(job.out.residual, {});
  task.formula = clauses.lent();
  task.levels = lent(reencoding.levels);
  task.order = lent(reencoding.order);
  task.groups = lent(reencoding.groups);
  task.full_trail = false;
  Elimination inner(job.context, task);
  inner.highest_reported = reencoding.highest;
  // A model would need values for the names, which may be variables of other components.
  if (buckets(inner) != PZ_REFUTED) throw Stop{PZ_GAVE_UP};
  job.out.eliminated = std::move(inner.out.eliminated);
  return PZ_REFUTED;
}

}  // namespace pz
