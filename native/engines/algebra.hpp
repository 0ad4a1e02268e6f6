// The diagram operations as inference rules. Every Root that goes in is known to follow from the
// formula, and so is every Root that comes out; with a proof, each rule writes the steps for that.
// The engines above it need not know whether there is a proof.
#pragma once

#include <optional>

#include "diagram/lemmas.hpp"
#include "diagram/manager.hpp"
#include "elimination/elimination.hpp"
#include "elimination/report.hpp"
#include "elimination/schedule.hpp"
#include "formula/formula.hpp"
#include "models/trail.hpp"

namespace pz {

using Indices = std::vector<Index>;

struct Resolution {
  Root positive, negative, rest, resolvents;  // only the last two follow from the formula

  bool occurred() const { return positive != kTrue || negative != kTrue; }
};

class Algebra {
 public:
  Algebra(Elimination &job, size_t roomy);

  Indices all_clauses() const;
  Root clause(size_t index);

  // On ZDDs, all free of subsumption.
  Root clause_set(Indices clauses);
  Root unite(const Root &a, const Root &b);
  Resolution resolve(const Root &a, Level variable);
  Root eliminate_group(const Root &a, const Root &b, Span<Level> group);
  Root units(const Root &a);
  Root propagate(const Root &a, const Root &fixed);

  // On BDDs.
  Root conjunction(Indices clauses);
  Root conjoin(const Root &a, const Root &b);
  Root and_exists(const Root &a, const Root &b, Span<Level> group);
  Root to_bdd(const Root &zdd);
  Root cover(const Root &bdd);  // an equivalent, irredundant ZDD

  // Notes a variable's elimination, by resolve, in the trail and the outputs.
  void record(Level variable, const Resolution &resolution);

  void record(Span<Level> variables);  // in the outputs only

  const Store &store() const { return manager.tables.store; }

  Elimination &job;
  const Numbering numbering;
  const Formula formula;
  const Schedule schedule;
  Manager manager;
  std::optional<Lemmas> lemmas;
  Walk walk;
  Trail trail;
  Reporter reporter;

 private:
  template <class Rule>
  Root infer(Ref a, Ref b, Rule rule);
  Root minimal_set(Span<uint32_t> sorted);
  Root unite_range(const uint32_t *begin, const uint32_t *end);
  void sort(Indices &clauses) const;
};

}  // namespace pz
