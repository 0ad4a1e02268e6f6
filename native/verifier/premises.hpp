// The formula as the verifier sees it: what follows by unit propagation, and which
// clauses that has used.
#pragma once

#include "base/context.hpp"
#include "proof/lines.hpp"
#include "propagation/prober.hpp"
#include "verifier/derivation.hpp"

namespace pz {

class Premises {
 public:
  Premises(Context &context, const pz_prove_task &task)
      : numbering(numbering_of(task.formula, task.argument.cubes.sizes.size
                                                 ? pz_constraints{}
                                                 : task.argument.constraints)),
        formula(task.formula, numbering, context.proof, context.control),
        is_used(formula.size()),
        context_(context),
        prober_(formula, numbering.size(), context.control, unproved(formula)),
        explains_(context.proof || task.wants_core) {}

  // Gives up unless the literals together lead to a conflict. Returns the hints for that.
  Span<Id> refute(Span<Lit> literals) {
    context_.control.check();
    require_sound(prober_.refutes(literals));
    hints_.clear();
    if (!explains_) return {};
    for (Index clause : prober_.explain(literals)) {
      is_used[clause] = true;
      hints_.push_back(formula.id(clause));
      last_ = clause;
    }
    return hints_;
  }

  // The clause of their negations.
  Line refuted(Span<Lit> literals, Lines *lines) {
    const Span<Id> hints = refute(literals);
    if (!lines) return {};
    if (hints.size() == 1 && formula[last_].size() == literals.size()) return line(last_);
    std::vector<Name> goal;
    for (Lit lit : literals) goal.push_back(-name(lit));
    return lines->prove(goal).done(hints);
  }

  // Whether it is a clause that has all literals of its one supporting clause.
  bool is_given(const Constraint &constraint) const {
    if (!constraint.is_clause() || constraint.support.size() != 1) return false;
    std::vector<Lit> sorted = constraint.literals;
    std::sort(sorted.begin(), sorted.end());
    const Span<Lit> given = formula[constraint.support[0]];
    return std::includes(sorted.begin(), sorted.end(), given.begin(), given.end());
  }

  // Of one that is given, or that follows by propagation.
  Line clause(const Constraint &constraint, Lines *lines) {
    if (!is_given(constraint)) return refuted(negations(constraint.literals), lines);
    is_used[constraint.support[0]] = true;
    return line(constraint.support[0]);
  }

  Name name(Lit lit) const { return numbering.external(lit); }

  Line line(Index clause) const {
    Line given{formula.id(clause), {}};
    for (Lit lit : formula[clause]) given.literals.push_back(numbering.external(lit));
    return given;
  }

  const Numbering numbering;
  const Formula formula;
  std::vector<bool> is_used;

 private:
  static std::vector<bool> unproved(const Formula &formula) {
    std::vector<bool> flags(formula.size());
    for (Index i = 0; i < formula.size(); i++) flags[i] = !formula.id(i);
    return flags;
  }

  Context &context_;
  Prober prober_;
  const bool explains_;
  std::vector<Id> hints_;
  Index last_ = 0;
};

}  // namespace pz
