// A formula as the search for constraints sees it, what has been found, and the budget.
//
// Recovery is by meaning, after Biere, Le Berre, Lonca and Manthey (SAT 2014) and Reeves, Heule and
// Bryant (CAV 2024). It may miss a constraint or be wrong about one: the verifier checks an
// argument before it counts.
#pragma once

#include "base/context.hpp"
#include "formula/constraint.hpp"
#include "propagation/prober.hpp"

namespace pz {

class Survey {
 public:
  Survey(Context &context, const Numbering &numbering, const Formula &formula,
         std::vector<bool> ignored = {});

  Lit literal_count() const { return 2 * numbering.size(); }
  Span<Index> occurrences(Lit lit) const { return occurrences_[lit]; }

  // A literal's home is the longest clause with it; of several, the one whose literals are rarest.
  Index home(Lit lit) const { return homes_[lit]; }
  size_t home_size(Lit lit) const { return home(lit) == kNoIndex ? 0 : formula[home(lit)].size(); }
  // An at-least-one (ALO) clause asks for one of several options, as that a pigeon has a hole. It
  // is known by being the home of nearly all its literals. The longest come first.
  const std::vector<Index> &alo_clauses() const { return alo_clauses_; }

  // The short clauses that have a literal of a long ALO clause. No conflict between ALO clauses
  // needs them, but through them one literal's propagation spreads over the whole formula.
  std::vector<bool> distractions() const;

  void allow(uint64_t ticks) { limit_ = prober.ticks + ticks; }
  // For a stage that is finding what it looks for.
  void earn(uint64_t ticks) { limit_ += ticks; }
  void spend(uint64_t ticks) { prober.ticks += ticks; }
  uint64_t time_left() const { return limit_ - std::min(limit_, prober.ticks); }
  bool has_time() {
    context.control.check();
    is_cut_short |= !time_left();
    return time_left();
  }

  // Unless it has a variable twice.
  void add(Constraint constraint);
  // Also covers an inequality's support or, if it has none, the binary clauses among its literals.
  void add_covering(Constraint constraint);

  Context &context;
  const Numbering &numbering;
  const Formula &formula;
  const std::vector<bool> is_ignored;  // by clause
  Prober prober;
  Dice dice;
  Constraints found;
  std::vector<bool> is_covered;    // by clause: it is part of a constraint that was found
  std::vector<bool> is_inherited;  // by clause: of a constraint that an earlier search has found
  bool is_cut_short = false;

 private:
  void find_alo_clauses();

  Reservation account_;
  size_t bytes_;
  Lists<Index> occurrences_;
  std::vector<Index> homes_, alo_clauses_;
  Marks members_;
  uint64_t limit_ = 0;
};

// Parity constraints with all their clauses present.
void find_direct_parities(Survey &survey);
// Parity constraints that a few neighbouring clauses imply, in whatever way.
void find_hidden_parities(Survey &survey);
// At-most-k with a clause for each k + 1 of the literals.
void find_direct_bounds(Survey &survey);
// At-most-k by totalizers that feed each other, which are no single run.
void find_stacked_counters(Survey &survey);

}  // namespace pz
