// Decides clauses together with one bound, by minimum and sum. The bound would join all its
// variables in one bucket, but as costs they stay apart.
#include "diagram/inequality.hpp"
#include "diagram/leaves.hpp"
#include "engines/engines.hpp"
#include "engines/number_buckets.hpp"

namespace pz {
namespace {

// The variables that went last get their values first.
void list_model(Algebra &algebra, const std::vector<Root> &products, Span<uint32_t> costs) {
  std::vector<bool> is_true(products.size());
  for (Level level = Level(products.size()); level-- > 0;) {
    algebra.job.control.check();
    const auto cost_with = [&](bool value) {
      is_true[level] = value;
      Ref ref = products[level];
      for (Node node; !is_leaf(node = algebra.manager[ref]);)
        ref = is_true[node.level] ? node.neg : node.pos;
      return Costs::value(algebra.manager[ref], ref) + costs[positive(level) + !value];
    };
    const uint32_t if_true = cost_with(true), if_false = cost_with(false);
    const Lit lit = positive(level) + !(is_true[level] = if_true < if_false);
    algebra.job.out.residual.add(algebra.numbering, {&lit, 1}, 0);
  }
  algebra.job.out.has_residual = true;
}

}  // namespace

pz_status find_cheap_model(Elimination &job) {
  const pz_eliminate_task &task = job.task;
  if (job.proof || task.allowed < 0 || task.allowed >= 1 << 30 ||
      task.costs.size != task.costly.size)
    throw Stop{PZ_GAVE_UP};
  Algebra algebra(job, effort::kRoomyForBuckets);
  const Level levels = algebra.numbering.size();
  std::vector<uint32_t> costs(2 * size_t(levels));
  for (size_t i = 0; i < task.costly.size; i++) {
    if (algebra.numbering.find(std::abs(task.costly.data[i])) != kNoLevel)
      costs[algebra.numbering.internal(task.costly.data[i])] =
          uint32_t(std::clamp(task.costs.data[i], 0, task.allowed + 1));
  }
  Costs::Argument argument{uint32_t(task.allowed), {}};
  algebra.manager.tables.argument = &argument;
  algebra.manager.begin_step(UINT64_MAX / 2);
  std::vector<Root> products;
  const auto prepare = [&](Level level, const Root &product) {
    for (bool value : {false, true}) argument.of_value[value] = costs[positive(level) + !value];
    if (task.full_trail) products.push_back(product);
  };
  Buckets::Contents contents{algebra.all_clauses(), {}};
  for (const Constraint &each : read_constraints(task.constraints, &algebra.numbering, 0)) {
    require_sound(each.relation == PZ_AT_LEAST);
    contents.diagrams.push_back(inequality_bdd(algebra.manager, each));
  }
  NumberBuckets<Costs> buckets(algebra, contents);
  if (buckets.run(std::vector<bool>(levels, true), prepare) == kFalse) return PZ_REFUTED;
  if (task.full_trail) list_model(algebra, products, costs);
  return PZ_DONE;
}

}  // namespace pz
