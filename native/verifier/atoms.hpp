// Disjunctions of cubes as variables of the proof, and the clauses about them that follow by unit
// propagation. An atom that is one literal needs no variable. Without a proof, this only checks.
#pragma once

#include "verifier/argument.hpp"
#include "verifier/premises.hpp"

namespace pz {

class Atoms {
 public:
  Atoms(const std::vector<std::vector<Cube>> &cubes, Premises &premises, Lines *lines);

  Name name(uint32_t atom) const { return atoms_[atom].whole.name; }
  Line some(Span<uint32_t> atoms);  // one of them holds
  Line not_both(uint32_t a, uint32_t b);

 private:
  struct Atom {
    std::vector<Disjunction>
        not_cubes;  // a cube is the negation of the disjunction of its negations
    Disjunction whole;
  };
  struct Leaf {
    const Cube *cube;
    uint32_t atom, position;
  };

  Line by_cases(const Leaf *begin, const Leaf *end, size_t depth, std::vector<Name> &goal);

  const std::vector<std::vector<Cube>> &cubes_;
  Premises &premises_;
  Lines *const lines_;
  std::vector<Atom> atoms_;
};

}  // namespace pz
