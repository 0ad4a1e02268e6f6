// BDDs for constraints, and the inferences between them, with or without a proof. A BDD is
// established once it is known to follow from the formula.
#pragma once

#include <algorithm>
#include <optional>

#include "base/memo.hpp"
#include "diagram/lemmas.hpp"
#include "diagram/manager.hpp"
#include "formula/constraint.hpp"

namespace pz {

struct Term {
  Level level;
  int64_t factor;

  bool operator<(const Term &other) const { return level < other.level; }
};

// The sum of the terms is at least the bound or, given a modulus, congruent to it.
struct Linear {
  std::vector<Term> terms;  // by rising level
  int64_t bound = 0;

  void sort() { std::sort(terms.begin(), terms.end()); }
  Constraint as_inequality() const;
};

class Bdds {
 public:
  // The BDD holds, or else one of some literals. The line says so in the proof.
  struct Fact {
    Root bdd;
    Line line;
  };

  Bdds(Context &its_context, const Numbering &its_numbering);

  Root build(const Linear &linear, int64_t modulus = 0);

  // The clause is made of the inputs and the others.
  Fact from_clause(const Line &clause, Span<int32_t> inputs, Span<Name> others);
  // With the BDDs conjoined if the facts have the same literals, else disjoined as they resolve.
  Fact combine(const Fact &a, const Fact &b, bool is_merged, Span<Name> others);
  Root establish(Fact fact);  // one without literals
  void forget(Fact &fact);

  // Of established BDDs, with a level quantified if one is given.
  Root conjoin(const Root &a, const Root &b, Level quantified = kNoLevel);
  // Establishes c from a and b, which are; false if it does not follow.
  bool conclude(const Root &a, const Root &b, const Root &c);
  // The same within an operation, leaving its lemma on the stack.
  bool implies(Ref a, Ref b, Ref c);

  Context &context;
  const Numbering &numbering;
  Manager manager;
  std::optional<Lemmas> lemmas;
  std::optional<Lines> lines;

 private:
  Memo<Lemmas::Pair> implied_;
  uint64_t collections_ = 0;
};

}  // namespace pz
