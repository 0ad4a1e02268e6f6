// An encoder writes one run of clauses, with fresh variables that have the highest numbers so far
// and occur nowhere else. That gives an encoding's exact extent, unless the formula is shuffled.
#pragma once

#include "formula/constraint.hpp"

namespace pz {

struct ClauseRun {
  std::vector<Index> clauses;  // with the unit clauses on its own variables, wherever they stand
  std::vector<Lit> inputs;     // the other variables, as the negations of their first literals
};

// Each way of reading says whether it has taken the run.
class RunReader {
 public:
  virtual bool read_quickly(ClauseRun run) = 0;
  virtual bool read_slowly(ClauseRun run) = 0;
  virtual bool is_out_of_work() const = 0;
  // Of so many clauses, which more work might read.
  virtual void note_unread(size_t clauses) = 0;
  virtual bool is_exact_since(size_t mark) const = 0;
  virtual bool needs_weights_since(size_t mark) const = 0;
  // To take back all that was read after the mark.
  virtual size_t mark() const = 0;
  virtual void take_back(size_t mark) = 0;

 protected:
  ~RunReader() = default;
};

// What is known not to be part of any run.
struct Outside {
  Index first_clause = 0, end_of_clauses = 0;
  std::vector<bool> is_used;  // by level

  bool has(Index clause) const { return first_clause <= clause && clause < end_of_clauses; }
};

// An encoding's inputs and the clauses before it can look like more of it, so runs lie within each
// other. A run is read slowly only if those within it leave much of it unread.
void read_runs(const Formula &formula, const Outside &outside, Control &control, RunReader &reader);

// The same among the flagged clauses, where the numbers are no guide: a program that makes each
// variable on first use numbers inputs and auxiliary ones by turns. It only reads quickly.
void read_runs_by_lifetimes(const Formula &formula, const std::vector<bool> &is_open,
                            const std::vector<bool> &is_used, Control &control, RunReader &reader);

}  // namespace pz
