// Derives a clause from a small part of a circuit, by conflict-driven search. Each call starts
// afresh, so one that has succeeded without a proof does so with one.
#pragma once

#include "gates/circuit.hpp"
#include "gates/meter.hpp"
#include "proof/proof.hpp"

namespace pz {

class Prover {
 public:
  enum class Verdict { follows, fails, unknown };

  // Only derive writes to the proof.
  Prover(const Circuit &circuit, const Numbering &numbering, Proof *proof);

  // The premises are clauses of the circuit. The search starts with the variables that come first.
  Verdict examine(Span<Lit> goal, Span<uint32_t> premises, uint64_t conflicts);
  // After fails: 1 or -1 for a literal of the premises, as in a counterexample, and else 0.
  int value(Lit lit) const;
  // For a goal that is known to follow. Without a proof there is nothing to do.
  Id derive(Span<Lit> goal, Span<uint32_t> premises);

  uint64_t ticks() const { return meter_.spent(); }

 private:
  // Variables are numbered anew for each call, in all that follows.
  static constexpr uint32_t kNone = UINT32_MAX;
  static constexpr size_t kLongestCounted = 32;

  struct Clause {
    uint32_t start, size;
    Id id;
  };
  struct Watch {
    Lit blocker;
    uint32_t clause;
  };
  struct Variable {
    Level level;  // in the circuit
    uint32_t reason = kNone, decisions, position;
    // In the queue for decisions, to whose front conflicts move it.
    uint32_t newer = kNone, older = kNone;
    uint64_t stamp;
    bool was_true, is_seen;
  };

  Span<Lit> literals(uint32_t c) const { return {&literals_[clauses_[c].start], clauses_[c].size}; }
  Variable &of(Lit lit) { return variables_[level_of(lit)]; }
  void declare(Level level);
  Lit inner(Lit lit) {
    if (numbers_[level_of(lit)] == kNone) declare(level_of(lit));
    return positive(numbers_[level_of(lit)]) + is_negative(lit);
  }
  Span<Lit> with_goal(Span<Lit> clause);

  uint32_t load(Span<uint32_t> premises);
  uint32_t attach(size_t size, Id id);
  uint32_t add(Span<Lit> clause, Id id);
  void assign(Lit lit, uint32_t reason);
  void backtrack(size_t decisions);
  uint32_t propagate();
  void move_to_front(uint32_t variable);
  bool decide();
  template <class Key>
  void sort_by(std::vector<Lit> &list, size_t from, Key key);
  void analyse(uint32_t conflict);
  Id log_learned(uint32_t conflict);
  Verdict search(Span<Lit> goal, Span<uint32_t> premises, uint64_t conflicts);

  const Circuit &circuit_;
  const Numbering &numbering_;
  Proof *const proof_;
  Meter meter_;
  Reservation account_;
  bool logs_ = false;
  Span<Lit> goal_;
  Id result_ = 0;
  std::vector<uint32_t> numbers_;  // by level of the circuit
  std::vector<Variable> variables_;
  std::vector<int8_t> values_;
  std::vector<std::vector<Watch>> watches_;
  std::vector<Clause> clauses_;
  std::vector<Lit> literals_, trail_, learned_, seen_, outer_;
  std::vector<uint64_t> keyed_;
  std::vector<size_t> decisions_;  // their places on the trail
  size_t propagated_ = 0;
  uint32_t front_ = kNone, next_ = kNone;  // all before next_ have values
  uint64_t stamp_ = 0;
};

}  // namespace pz
