// Finds clauses that define a variable in terms of others. Then only resolvents with at least one
// of those clauses are needed (Een and Biere 2005), which are often far fewer.
#pragma once

#include "local/database.hpp"

namespace pz {

// The clauses with one literal of a variable. The first gate of them belong to the definition.
struct Side {
  Lit lit;
  std::vector<CRef> clauses;
  size_t gate = 0;

  void move_to_gate(size_t position) { std::swap(clauses[gate++], clauses[position]); }
};

// Equivalences, AND and OR by their shape; XOR, if-then-else and the like by truth table.
bool find_gate(Database &database, Side &pos, Side &neg);

// Takes the two clauses that make pos.lit equivalent to other, if they are there.
bool find_equivalence(Database &database, Side &pos, Side &neg, Lit other);

}  // namespace pz
