// One elimination step on the database: the variable's clauses become ZDDs, the paper's
// distribution gives the resolvents, free of subsumption, and those take the clauses' place.
#pragma once

#include <array>
#include <optional>

#include "diagram/build.hpp"
#include "diagram/manager.hpp"
#include "elimination/report.hpp"
#include "local/gates.hpp"
#include "models/trail.hpp"

namespace pz {

class Resolver {
 public:
  Resolver(Elimination &job, const Numbering &numbering, const std::vector<bool> &kept,
           Database &database, Trail &trail);

  // Fills pos and neg, with no gate.
  void select(Level variable);
  // Whether the pairs that are no tautologies number at most limit: a cheap, high estimate.
  bool has_few_pairs(size_t limit);
  // Computes the resolvents; false if they are over max_clauses or take more than work.
  bool distribute(size_t max_clauses, uint64_t work);
  size_t longest_parent() const;
  size_t longest_resolvent() const;
  // Given ticks for it, leaves out resolvents that the formula implies by unit propagation; that
  // may stop, with the variable still there.
  void commit(uint64_t prune_ticks = 0);

  uint64_t work() const { return manager_.team.work(); }

  Side pos, neg;

 private:
  Ref build(Worker &w, const Side &side, size_t first, size_t end);
  template <class Visit>
  void for_each_parent(Visit visit) const {
    for (const Side *side : {&pos, &neg})
      std::for_each(side->clauses.begin(), side->clauses.end(), visit);
  }
  void sift();
  [[noreturn]] void give_up();
  void record();
  Size size_of(const Side &side) const;
  void add_resolvent(bool prune);
  void shrink_core();
  std::array<Id, 2> parents();
  Id parent(const Side &side);
  void report(Level variable);

  Elimination &job_;
  const Numbering &numbering_;
  const std::vector<bool> &kept_;
  Database &database_;
  Trail &trail_;
  Manager manager_;
  Walk walk_;
  Reporter reporter_;
  Reservation account_;
  std::optional<Propagator> sieve_;
  std::vector<Lit> operands_, listed_, clause_, core_;
  std::vector<Id> reasons_;
  ClauseList list_, resolvents_;
};

}  // namespace pz
