// The argument in its commonest form: some clauses need a literal each, and fewer at-most-one
// constraints hold all those literals.
//
// Adding these up as BDDs takes n^4 steps for n holes. This takes n^3. After each clause, a hole
// has one variable that says whether any literal so far has taken it, and a counter over just those
// says that as many holes are taken as there were clauses.
#pragma once

#include "verifier/argument.hpp"
#include "verifier/premises.hpp"

namespace pz {

struct Matching {
  struct Cell {
    uint32_t hole, atom;
  };

  std::vector<std::vector<Cell>> pigeons;
  std::vector<std::vector<Cube>> atoms;
  uint32_t holes = 0;
};

// Nothing if the argument has another form.
std::optional<Matching> as_matching(const Argument &argument);

// Gives up unless it holds.
void refute_matching(Matching matching, Premises &premises, Context &context);

}  // namespace pz
