// The formula for local elimination: clauses indexed by the literals that they contain, so that a
// step costs what its neighbourhood does. Every change made here keeps logical equivalence.
#pragma once

#include "elimination/elimination.hpp"
#include "formula/formula.hpp"
#include "propagation/propagator.hpp"

namespace pz {

class Database : public Propagator {
 public:
  struct Occurrence {
    CRef clause;
    uint32_t signature;  // a bit for each variable, folded
  };

  Database(Elimination &job, const Numbering &numbering);

  Level levels() const { return Level(counts_.size() / 2); }
  uint32_t count(Lit lit) const { return counts_[lit]; }
  size_t clause_count() const { return clauses_; }
  size_t literal_count() const { return literals_; }
  const std::vector<Occurrence> &occurrences(Lit lit);  // without dead clauses

  // clause must not point into the database.
  void add(Span<Lit> clause, Id id);
  // Adds a new consequence unless it is subsumed, and shortened where one resolution step does it.
  void derive(std::vector<Lit> &clause, Span<Id> reasons);
  void detach(CRef c);  // it stays in the proof, for now
  void remove(CRef c);
  void replace(CRef c, Span<Lit> shorter, Span<Id> reasons);

  // Propagates units, and clears their variables out of all clauses.
  void settle();
  // The same, and then subsumption and self-subsuming resolution by each new clause.
  void simplify();
  // Between steps: sees to the limits, and may move the clauses.
  void tidy();

  // The variables whose clauses have changed since the last call.
  std::vector<Level> take_touched();

  std::vector<uint8_t> marks;  // by literal; all 0 between uses

 private:
  enum class Match { none, subsumes, strengthens };

  void index(CRef c);
  void touch(Span<Lit> clause);
  void mark(Span<Lit> clause, bool on);
  Match find_subsuming(Span<Lit> clause, CRef &by, Lit &clash);
  void subsume_with(CRef c);

  Control &control_;
  const bool subsumes_;
  Reservation account_;
  std::vector<std::vector<Occurrence>> occurrences_;
  std::vector<uint32_t> counts_;
  size_t clauses_ = 0, literals_ = 0;
  size_t cleared_ = 0;  // of the fixed literals
  CRef unseen_ = 0;     // clauses from here on have not yet been used to subsume
  std::vector<Level> touched_;
  std::vector<bool> is_touched_;
  std::vector<Lit> scratch_;
  std::vector<std::pair<CRef, Lit>> matches_;
};

uint32_t signature(Span<Lit> clause);

}  // namespace pz
