#include "verifier/grounds.hpp"

#include <algorithm>

#include "verifier/effort.hpp"
#include "verifier/summation.hpp"

namespace pz {

Linear Grounds::placed(Linear linear) const {
  for (Term &term : linear.terms)
    term.level = bdds_.numbering.find(premises_.numbering.name(term.level));
  linear.sort();
  return linear;
}

Root Grounds::build(const Constraint &constraint, int64_t modulus) {
  return bdds_.build(placed(linear_of(constraint, 1, modulus)), modulus);
}

Lit Grounds::literal_at(Ref ref) const {
  return positive(premises_.numbering.find(bdds_.numbering.name(bdds_.manager[ref].level)));
}

Root Grounds::establish(const Constraint &constraint, const std::optional<Projection> &projection,
                        int64_t modulus) {
  Root first = bdds_.manager.hold(kTrue), second = first;
  if (projection) {
    for (Index clause : constraint.support) premises_.is_used[clause] = true;
    first = project(*projection, premises_.formula, premises_.numbering, bdds_);
  } else if (constraint.relation == PZ_PARITY) {
    require_sound(constraint.literals.size() <= effort::kLongestParity);
    const Root parity = build(constraint, modulus);
    std::vector<Lit> path;
    return bdds_.establish({parity, along_paths(parity, parity, path)});
  } else {
    first = at_least(constraint);
    if (constraint.relation == PZ_AT_LEAST) return first;
    second = at_least(at_most(constraint.bound, constraint.literals));
    if (!lines_) return first;
  }
  const Root wanted = build(constraint, modulus);
  require_sound(bdds_.conclude(first, second, wanted));
  return wanted;
}

Root Grounds::at_least(const Constraint &constraint) {
  if (constraint.bound == 0) return bdds_.manager.hold(kTrue);
  if (constraint.bound > 1) {
    require_sound(constraint.weights.empty() && constraint.slack() == 1);
    return from_conflicts(constraint);
  }
  Line clause = premises_.refuted(negations(constraint.literals), lines_);
  if (!lines_) return bdds_.manager.hold(kTrue);
  const Root chain = bdds_.establish(bdds_.from_clause(clause, clause.literals, {}));
  lines_->forget(clause);
  return chain;
}

// At most one literal is false. From the bottom up: if this one is, all below it are true.
Root Grounds::from_conflicts(const Constraint &constraint) {
  std::vector<Lit> lost = negations(constraint.literals);
  const auto level = [&](Lit lit) {
    return bdds_.numbering.find(premises_.numbering.name(level_of(lit)));
  };
  std::sort(lost.begin(), lost.end(), [&](Lit a, Lit b) { return level(a) < level(b); });
  const Root root = lines_ ? build(constraint, 0) : bdds_.manager.hold(kTrue);
  const auto child = [&](Ref ref, Lit lit) {
    return is_negative(lit) ? bdds_.manager[ref].pos : bdds_.manager[ref].neg;
  };
  std::vector<Ref> spine{root};
  for (size_t i = 0; lines_ && i + 2 < lost.size(); i++)
    spine.push_back(child(spine[i], negated(lost[i])));

  Line holds;
  for (size_t i = lost.size() - 1; i-- > 0;) {
    std::vector<Line> clashes;
    for (size_t j = i + 1; j < lost.size(); j++) {
      const Lit both[] = {lost[i], lost[j]};
      clashes.push_back(premises_.refuted({both, 2}, lines_));
    }
    if (!lines_) continue;
    Lemmas &lemmas = *bdds_.lemmas;
    std::vector<Line> falling{lemmas.rise(spine[i], !is_negative(lost[i]))};
    for (Ref ref = child(spine[i], lost[i]), j = Ref(i + 1); ref != kTrue;
         ref = child(ref, negated(lost[j++]))) {
      falling.push_back(lemmas.rise(ref, is_negative(lost[j])));
    }
    const Name name = lemmas.name(spine[i]);
    const Line if_kept = lemmas.rise(spine[i], is_negative(lost[i]));
    Line if_lost = lines_->prove({name, -premises_.name(lost[i])}).by(clashes).by(falling).done();
    holds = lines_->prove({name}).by(holds).by(if_lost).by(if_kept).done();
    lines_->forget(if_lost);
    lines_->forget(clashes);
  }
  return bdds_.establish({root, holds});
}

// If the path, whose last step leads from parent to ref, is taken, parent holds.
Line Grounds::along_paths(Ref parent, Ref ref, std::vector<Lit> &path) {
  if (ref == kFalse) return premises_.refuted(path, lines_);
  Line rise =
      lines_ && !path.empty() ? bdds_.lemmas->rise(parent, !is_negative(path.back())) : Line();
  if (ref == kTrue) return rise;
  std::vector<Line> cases;
  for (bool high : {false, true}) {
    path.push_back(literal_at(ref) + !high);
    cases.push_back(along_paths(ref, high ? bdds_.manager[ref].neg : bdds_.manager[ref].pos, path));
    path.pop_back();
  }
  if (!lines_) return {};
  std::vector<Name> goal{bdds_.lemmas->name(parent)};
  for (Lit lit : path) goal.push_back(-premises_.name(lit));
  const Line line = lines_->prove(goal).by(rise).by(cases).done();
  lines_->forget(cases);
  return line;
}

}  // namespace pz
