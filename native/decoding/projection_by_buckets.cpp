// Minimum degree on an encoding's auxiliary variables, which works up a tree from its leaves.
#include <map>
#include <set>

#include "decoding/alignment.hpp"
#include "decoding/effort.hpp"
#include "decoding/projection.hpp"

namespace pz {

std::vector<int32_t> Projection::variables(const Numbering &numbering) const {
  std::vector<int32_t> names;
  for (Lit lit : inputs) names.push_back(numbering.name(level_of(lit)));
  for (size_t i = 0; i + 1 < buckets.size(); i++)
    names.push_back(numbering.name(buckets[i].variable));
  return names;
}

std::optional<Projection> plan_buckets(const Formula &formula, Span<Index> clauses,
                                       Span<Lit> inputs, Control &control) {
  Alignment alignment(inputs);
  std::map<Level, std::set<Level>> around;  // each variable is among its own
  for (Index clause : clauses) {
    control.check();
    if (formula[clause].size() > effort::kWidestBucket) return std::nullopt;
    for (Lit lit : formula[clause]) {
      for (Lit other : formula[clause]) {
        if (std::min(alignment.class_of(lit), alignment.class_of(other)) == Alignment::kNone)
          around[level_of(lit)].insert(level_of(other));
      }
    }
  }
  std::set<std::pair<size_t, Level>> queue;
  for (const auto &[variable, others] : around) queue.emplace(others.size(), variable);

  Projection plan;
  std::map<Level, size_t> rank;
  while (!queue.empty()) {
    control.check();
    const auto [degree, variable] = queue.extract(queue.begin()).value();
    if (degree > effort::kWidestBucket) return std::nullopt;
    std::set<Level> &others = around[variable];
    others.erase(variable);
    for (Level other : others) {
      std::set<Level> &theirs = around[other];
      queue.erase({theirs.size(), other});
      theirs.erase(variable);
      theirs.insert(others.begin(), others.end());
      queue.emplace(theirs.size(), other);
    }
    rank[variable] = plan.buckets.size();
    plan.buckets.push_back({variable, {}, around.size()});
  }
  plan.buckets.push_back({kNoLevel, {}, around.size()});

  for (Index clause : clauses) {
    control.check();
    size_t first = around.size();
    for (Lit lit : formula[clause]) {
      if (rank.count(level_of(lit))) first = std::min(first, rank[level_of(lit)]);
    }
    plan.buckets[first].clauses.push_back(clause);
  }
  std::vector<uint32_t> classes(plan.buckets.size(), Alignment::kNone);
  for (size_t i = 0; i + 1 < plan.buckets.size(); i++) {
    control.check();
    Projection::Bucket &bucket = plan.buckets[i];
    for (Level other : around[bucket.variable])
      bucket.passes_to = std::min(bucket.passes_to, rank[other]);
    for (Index clause : bucket.clauses) {
      for (Lit lit : formula[clause])
        classes[i] = alignment.join(classes[i], alignment.class_of(lit));
    }
    classes[bucket.passes_to] = alignment.join(classes[bucket.passes_to], classes[i]);
  }
  plan.inputs = alignment.order();
  return plan;
}

Root project_by_buckets(const Projection &projection, const Formula &formula,
                        const Numbering &numbering, Bdds &bdds) {
  std::vector<Root> passed(projection.buckets.size(), bdds.manager.hold(kTrue));
  for (size_t i = 0;; i++) {
    const Projection::Bucket &bucket = projection.buckets[i];
    Root own = bdds.manager.hold(kTrue);
    for (Index index : bucket.clauses) {
      Line clause{formula.id(index), {}};
      for (Lit lit : formula[index]) clause.literals.push_back(numbering.external(lit));
      own = bdds.conjoin(own, bdds.establish(bdds.from_clause(clause, clause.literals, {})));
    }
    if (bucket.variable == kNoLevel) return bdds.conjoin(own, passed[i]);
    const Level level = bdds.numbering.find(numbering.name(bucket.variable));
    const Root result = bdds.conjoin(own, passed[i], level);
    passed[bucket.passes_to] = bdds.conjoin(passed[bucket.passes_to], result);
    passed[i] = bdds.manager.hold(kTrue);
  }
}

}  // namespace pz
