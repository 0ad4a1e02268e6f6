#include "decoding/bdds.hpp"

#include "diagram/bdd.hpp"
#include "diagram/build.hpp"
#include "diagram/inequality.hpp"

namespace pz {
namespace {

// Builds the BDD of a congruence, within one attempt at an operation.
class Congruence {
 public:
  Congruence(Worker &w, Span<Term> terms, int64_t modulus, Control &control)
      : w_(w), terms_(terms), modulus_(modulus), nodes_(control) {}

  // The node that says that the terms from this one on add up to the residue.
  Ref at(size_t term, int64_t residue) {
    residue = (residue % modulus_ + modulus_) % modulus_;
    if (term == terms_.size()) return residue ? kFalse : kTrue;
    const Memo<Ref>::Key key{int64_t(term), residue, 0};
    if (const Ref *known = nodes_.find(key)) return *known;
    const Ref low = at(term + 1, residue), high = at(term + 1, residue - terms_[term].factor);
    return nodes_.put(key, make_bdd(w_, terms_[term].level, low, high));
  }

 private:
  Worker &w_;
  const Span<Term> terms_;
  const int64_t modulus_;
  Memo<Ref> nodes_;
};

}  // namespace

Constraint Linear::as_inequality() const {
  Constraint inequality{PZ_AT_LEAST, {}, bound, {}};
  for (const auto &[level, factor] : terms) {
    if (!factor) continue;
    inequality.literals.push_back(positive(level) + (factor < 0));
    inequality.weights.push_back(std::abs(factor));
    inequality.bound -= std::min<int64_t>(factor, 0);
  }
  return inequality;
}

Bdds::Bdds(Context &its_context, const Numbering &its_numbering)
    : context(its_context),
      numbering(its_numbering),
      manager(context, effort::kRoomyForBuckets),
      implied_(context.control) {
  manager.team.work_alone();  // budgets must come out the same for any number of threads
  manager.begin_step(UINT64_MAX / 2);
  if (!context.proof) return;
  manager.tables.lemmas =
      &lemmas.emplace(*context.proof, numbering, manager.tables.store, context.control);
  lines.emplace(*context.proof);
}

Root Bdds::build(const Linear &linear, int64_t modulus) {
  if (!modulus) return inequality_bdd(manager, linear.as_inequality());
  return manager.run([&](Worker &w) {
    return Congruence(w, linear.terms, modulus, manager.control).at(0, linear.bound);
  });
}

// If the chain's top node were false, so would be each input in turn.
Bdds::Fact Bdds::from_clause(const Line &clause, Span<int32_t> inputs, Span<Name> others) {
  std::vector<Lit> sorted;
  for (int32_t literal : inputs) sorted.push_back(numbering.internal(literal));
  std::sort(sorted.begin(), sorted.end());
  manager.expect(sorted.size());
  const Root chain = manager.run([&](Worker &w) { return build_chain(w, sorted); });
  if (!lemmas || inputs.empty()) return {chain, {clause.id, clause.literals}};
  std::vector<Name> goal(others.begin(), others.end());
  goal.push_back(lemmas->name(chain));
  lines->prove(goal);
  for (Ref ref = chain; ref != kFalse;) {
    const bool is_positive = manager[ref].neg == kTrue;
    lines->by(lemmas->rise(ref, is_positive)).by(lemmas->rise(ref, !is_positive));
    ref = is_positive ? manager[ref].pos : manager[ref].neg;
  }
  return {chain, lines->by(clause).done()};
}

Bdds::Fact Bdds::combine(const Fact &a, const Fact &b, bool is_merged, Span<Name> others) {
  const auto apply = [&](Worker &w, auto log) {
    return is_merged ? Bdd<log>::conjoin(w, a.bdd, b.bdd) : Bdd<log>::disjoin(w, a.bdd, b.bdd);
  };
  const Root result = manager.run(
      [&](Worker &w) { return lemmas ? apply(w, std::true_type()) : apply(w, std::false_type()); });
  if (!lemmas) return {result, {}};
  std::vector<Name> goal(others.begin(), others.end());
  goal.push_back(lemmas->name(result));
  lines->prove(goal);
  if (!is_merged) lemmas->offer_stack(*lines);
  lines->by(a.line).by(b.line);
  if (is_merged) lemmas->offer_stack(*lines);
  return {result, lines->done()};
}

Root Bdds::establish(Fact fact) {
  if (lemmas && fact.bdd != kTrue && !lemmas->unit(fact.bdd)) {
    // A clause of the formula can be the empty one, and a proof must derive that itself.
    if (!fact.line.is_ours) fact.line = lines->prove({lemmas->name(fact.bdd)}).by(fact.line).done();
    lemmas->establish_by(fact.bdd, fact.line.id);
  } else if (lemmas) {
    lines->forget(fact.line);
  }
  return fact.bdd;
}

void Bdds::forget(Fact &fact) {
  if (lines) lines->forget(fact.line);
  fact.bdd = manager.hold(kTrue);
}

Root Bdds::conjoin(const Root &a, const Root &b, Level quantified) {
  if (quantified != kNoLevel) manager.choose_group({&quantified, 1}, numbering.size());
  const auto apply = [&](Worker &w, auto log) {
    return quantified == kNoLevel ? Bdd<log>::conjoin(w, a, b) : Bdd<log>::and_exists(w, a, b);
  };
  return manager.run([&](Worker &w) {
    if (!lemmas) return apply(w, std::false_type());
    const Ref result = apply(w, std::true_type());
    lemmas->establish(result, {a, b});
    return result;
  });
}

bool Bdds::implies(Ref a, Ref b, Ref c) {
  if (c == kTrue || a == kFalse || b == kFalse || a == c || b == c) return true;
  if (a == b) a = kTrue;
  order_operands(a, b);
  if (b == kTrue) return false;
  if (collections_ != manager.control.collections) {
    collections_ = manager.control.collections;
    implied_.clear();
  }
  if (const Lemmas::Pair *known = implied_.find({a, b, c})) {
    if (lemmas) lemmas->reuse(*known);
    return true;
  }
  const size_t mark = lemmas ? lemmas->mark() : 0;
  const Level level = std::min({manager[a].level, manager[b].level, manager[c].level});
  for (bool high : {false, true}) {
    const auto child = [&](Ref ref) {
      return manager[ref].level != level ? ref : high ? manager[ref].neg : manager[ref].pos;
    };
    if (!implies(child(a), child(b), child(c))) return false;
  }
  implied_.put({a, b, c}, lemmas ? lemmas->prove(mark, level, {a, b, c}, {}) : Lemmas::Pair{});
  return true;
}

bool Bdds::conclude(const Root &a, const Root &b, const Root &c) {
  if (implied_.size() > effort::kRoomyForBuckets) implied_.clear();
  return kTrue == manager.run([&](Worker &) {
    if (!implies(a, b, c)) return kFalse;
    if (lemmas) lemmas->establish(c, {a, b});
    return kTrue;
  });
}

}  // namespace pz
