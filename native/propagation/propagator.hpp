// Listed clauses with two watched literals, and unit propagation that can say which clauses it
// used. The local eliminator and the hints for a CDCL solver's proof are both built on it.
#pragma once

#include "proof/proof.hpp"

namespace pz {

using CRef = uint32_t;  // a clause's place in the arena

constexpr CRef kNoClause = UINT32_MAX;

class Propagator {
 public:
  struct Watch {
    Lit blocker;  // another literal of the clause
    CRef clause;
  };

  // names gives each level's variable in the proof, and may grow.
  Propagator(const std::vector<int32_t> &names, Proof *proof);
  void add_levels();
  // Makes room for so many clauses, of which counts gives how many have each literal.
  void reserve(size_t clauses, size_t literals, Span<uint32_t> counts);

  Span<Lit> literals(CRef c) const { return {&arena_[c + kHeader], arena_[c + kSize]}; }
  Id id(CRef c) const { return Id(uint64_t(arena_[c + kIdHigh]) << 32 | arena_[c + kIdLow]); }
  bool is_dead(CRef c) const { return arena_[c + kSearch] == 0; }
  CRef next(CRef c) const { return c + kHeader + arena_[c + kSize]; }
  CRef end() const { return CRef(arena_.size()); }
  const std::vector<Watch> &watches(Lit lit) const { return watches_[lit]; }

  // Takes a clause that is in the proof already. Units are fixed, not stored: they give kNoClause.
  CRef insert(Span<Lit> clause, Id id);
  void kill(CRef c);
  void drop_dead_watches(Lit lit);
  bool is_wasteful() const { return wasted_ > arena_.size() / 2 + 1024; }
  void compact();  // moves the clauses
  void clear();    // drops all clauses
  size_t bytes() const;

  // With no assumption in force, a value is fixed for good, and has a unit clause in the proof.
  int value(Lit lit) const { return values_[lit]; }
  const std::vector<Lit> &fixed() const { return trail_; }
  Id unit(Level level) const { return states_[level].unit; }
  bool refuted() const { return refuted_; }
  void propagate_fixed();

  // These try assumptions, take them back, and leave the reasons in hints.
  bool implies(Span<Lit> clause);
  enum class Verdict { needed, shortened, implied };
  // The clause's literals are tried in order, without the clause skip. Unless it is needed as it
  // is, core is the part of it that suffices; hints may then name the clause by id.
  Verdict examine(Span<Lit> clause, Id id, CRef skip, std::vector<Lit> &core);
  // Whether assuming lit fails; if not, implied has what follows from it.
  bool fails(Lit lit, std::vector<Lit> &implied);

  Id log(Span<Lit> clause, Span<Id> reasons);
  void unlog(Id id, Span<Lit> clause);
  bool logs() const { return proof_; }

  std::vector<Id> hints;
  uint64_t ticks = 0;  // watches visited

 private:
  enum Field : CRef { kSize, kSearch, kIdLow, kIdHigh, kHeader };

  struct State {
    CRef reason;
    uint32_t position;
    Id unit;
  };

  void assign(Lit lit, CRef reason);
  CRef propagate(CRef skip = kNoClause);
  bool move_watch(CRef c, Lit other);
  void backtrack();
  void watch(CRef c);
  Id strip_fixed(Span<Lit> clause, Id id, Span<Lit> result);
  void explain(Span<Lit> conflict, Id id, Span<Lit> assumed, std::vector<Lit> *core);
  Span<int32_t> externalise(Span<Lit> clause);

  const std::vector<int32_t> &names_;
  Proof *const proof_;
  std::vector<uint32_t> arena_;
  size_t wasted_ = 0;
  std::vector<std::vector<Watch>> watches_;
  std::vector<int8_t> values_;
  std::vector<State> states_;
  std::vector<uint8_t> seen_;
  std::vector<Lit> trail_, reached_;
  size_t propagated_ = 0, fixed_count_ = 0;
  bool refuted_ = false;
  std::vector<int32_t> external_;
  std::vector<Id> units_;
};

}  // namespace pz
