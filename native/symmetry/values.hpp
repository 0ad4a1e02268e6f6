// Interchangeable values, such as colours: a table of literals in which any two columns can be
// swapped. They are ordered by the first row in which they are true, as that has a short proof.
#pragma once

#include "proof/lines.hpp"
#include "symmetry/generators.hpp"

namespace pz {

using ValueTable = std::vector<std::vector<Lit>>;  // by row and column

// The largest, with its rows and columns in the order given. It may be empty.
ValueTable find_values(const Meaning &meaning, const Generators &generators, Span<Lit> order);

// Clauses that are in a proof.
struct Proved {
  const Meaning &clauses;
  std::vector<Id> ids;
  std::vector<Name> names;  // by variable
};

// Sorts the columns of `rows`. Those in `keys` are among them, and in each column a key implies the
// next. Afterwards the same clauses hold on the same names, with new ids. Returns the ids of
// further ones, key by key: in each column but the first it implies itself in the column before.
std::vector<Id> prove_sorted(Proved &proved, const ValueTable &rows, const ValueTable &keys,
                             Proof &proof, Control &control);

}  // namespace pz
