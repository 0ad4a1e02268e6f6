#include "gates/cases.hpp"

namespace pz {

CaseProver::CaseProver(const Circuit &circuit, const Numbering &numbering, Proof &proof)
    : circuit_(circuit),
      numbering_(numbering),
      proof_(proof),
      meter_(circuit.control),
      is_true_(2 * size_t(circuit.levels)),
      is_needed_(circuit.levels) {}

Id CaseProver::derive(Span<Lit> goal, Span<uint32_t> premises) {
  goal_ = goal;
  clauses_.resize(premises.size());
  for (size_t i = 0; i < premises.size(); i++) {
    const Span<Lit> literals = circuit_.clauses[premises[i]];
    clauses_[i].literals.assign(literals.begin(), literals.end());
    clauses_[i].id = circuit_.ids[premises[i]];
  }
  for (Lit lit : goal) assign(negated(lit), kNone);
  const Id id = refute().id;
  backtrack(0);
  return id;
}

void CaseProver::assign(Lit lit, size_t reason) {
  is_true_[lit] = true;
  steps_.push_back({lit, reason});
}

void CaseProver::backtrack(size_t steps) {
  for (; steps_.size() > steps; steps_.pop_back()) is_true_[steps_.back().lit] = false;
}

// The clause that is false, if any.
size_t CaseProver::propagate() {
  for (size_t before = kNone; before != steps_.size();) {
    before = steps_.size();
    meter_.spend(clauses_.size());
    for (size_t i = clauses_.size(); i-- > 0;) {
      size_t open = 0;
      Lit last = 0;
      for (Lit lit : clauses_[i].literals) {
        if (is_true_[negated(lit)]) continue;
        last = lit;
        if (++open > 1) break;
      }
      if (!open) return i;
      if (open == 1 && !is_true_[last]) assign(last, i);
    }
  }
  return kNone;
}

Lit CaseProver::open_literal() const {
  for (const Clause &clause : clauses_) {
    for (Lit lit : clause.literals) {
      if (!is_true_[lit] && !is_true_[negated(lit)]) return lit;
    }
  }
  throw std::logic_error("an equivalence of gates does not follow from their clauses");
}

// Logs the goal, with the negations of those cases that the conflict depends on.
CaseProver::Clause CaseProver::explain(size_t conflict) {
  Clause lemma{{goal_.begin(), goal_.end()}, 0};
  std::vector<Id> hints;
  const auto use = [&](const Clause &clause) {
    hints.push_back(clause.id);
    for (Lit lit : clause.literals) is_needed_[level_of(lit)] = true;
  };
  use(clauses_[conflict]);
  for (size_t i = steps_.size(); i-- > goal_.size();) {
    const auto [lit, reason] = steps_[i];
    if (!is_needed_[level_of(lit)]) continue;
    reason == kNone ? lemma.literals.push_back(negated(lit)) : use(clauses_[reason]);
  }
  for (const Step &step : steps_) is_needed_[level_of(step.lit)] = false;
  std::reverse(hints.begin(), hints.end());
  lemma.id = proof_.add(numbering_, lemma.literals, hints);
  return lemma;
}

CaseProver::Clause CaseProver::refute() {
  const size_t known = clauses_.size();
  Clause lemma;
  for (;;) {
    if (const size_t conflict = propagate(); conflict != kNone) {
      lemma = explain(conflict);
      break;
    }
    const size_t before = steps_.size();
    const Lit split = open_literal();
    assign(split, kNone);
    lemma = refute();
    backtrack(before);
    if (!std::count(lemma.literals.begin(), lemma.literals.end(), negated(split))) break;
    clauses_.push_back(lemma);  // it propagates the other case
  }
  for (; clauses_.size() > known; clauses_.pop_back()) {
    proof_.remove(clauses_.back().id, numbering_, clauses_.back().literals);
  }
  return lemma;
}

}  // namespace pz
