// The ordered formula that has a proof. It is all clauses: the units, what they leave of the
// others, pairs in place of each at-most-one, single choices, keys, and the keys' order. A column's
// key says that it is true in this row or an earlier one.
#include <algorithm>

#include "symmetry/effort.hpp"
#include "symmetry/leaders.hpp"
#include "symmetry/subject.hpp"
#include "symmetry/values.hpp"

namespace pz {
namespace {

using ClauseList = std::vector<std::vector<Lit>>;

class ValueOrdering {
 public:
  explicit ValueOrdering(Subject &subject)
      : subject_(subject),
        formula_(subject.formula),
        proof_(subject.context.proof),
        control_(subject.context.control),
        is_encoded_(formula_.size()),
        levels_(subject.numbering.size()) {}

  void run() {
    ClauseList spelled;
    for (const Encoding &encoding : subject_.encodings) {
      if (subject_.task.is_for_solver && spell_out(encoding, spelled)) {
        for (Index i : encoding.clauses()) is_encoded_[i] = true;
      }
    }
    Meaning meaning(formula_.size() + spelled.size(), control_);
    std::vector<Lit> clause;
    for (Index i = 0; i < formula_.size(); i++) {
      if (!is_encoded_[i] && subject_.shorten(formula_[i], clause) && meaning.add_clause(clause))
        origins_.push_back(i);
    }
    for (const std::vector<Lit> &each : spelled) {
      if (meaning.add_clause(each)) origins_.push_back(kNoIndex);
    }
    const std::vector<Lit> order = subject_.explore(meaning);
    if (!order.empty()) rows_ = find_values(meaning, subject_.generators, order);
    if (rows_.empty()) return;
    const ClauseList choices =
        subject_.task.is_for_solver ? single_choices(meaning, subject_.is_frozen) : ClauseList();
    const ClauseList definitions = add_keys();
    if (!subject_.make_room_for(levels_)) return;

    Meaning all(meaning.size() + choices.size() + definitions.size(), control_);
    for (Index i = 0; i < meaning.size(); i++) all.add_clause(meaning[i].literals);
    for (const ClauseList *list : {&choices, &definitions}) {
      for (std::vector<Lit> each : *list) {
        normalise(each);
        all.add_clause(each);
      }
    }
    all.index(levels_);
    Proved proved{all, {}, {}};
    if (proof_) prove(proved, meaning, choices, definitions);
    list(proved);
    subject_.result.added = all.size() - meaning.size() + keys_.size() * (keys_[0].size() - 1);
    subject_.result.is_relaxed = std::count(is_encoded_.begin(), is_encoded_.end(), true) > 0;
  }

 private:
  // If its constraints are clauses and at-most-ones that propagation shows.
  bool spell_out(const Encoding &encoding, ClauseList &spelled) {
    ClauseList own;
    for (const Constraint &each : encoding.constraints) {
      Constraint rest = subject_.shortened(each);
      normalise(rest.literals);
      if (rest.is_clause()) own.push_back(rest.literals);
      if (rest.bound < 2) continue;
      if (!rest.weights.empty() || rest.slack() != 1 ||
          rest.literals.size() > effort::kLongestClique)
        return false;
      for (size_t a = 0; a < rest.literals.size(); a++) {
        for (size_t b = a + 1; b < rest.literals.size(); b++)
          own.push_back({rest.literals[a], rest.literals[b]});
      }
    }
    control_.check();
    const bool follows = std::all_of(own.begin(), own.end(), [&](const std::vector<Lit> &clause) {
      return clause.size() > 1 && subject_.prober.refutes(negations(clause));
    });
    subject_.prober.reset();
    if (!follows || !encoding.is_exact()) return false;
    spelled.insert(spelled.end(), own.begin(), own.end());
    return true;
  }

  // Returns their clauses, in an order that defines them.
  ClauseList add_keys() {
    ClauseList clauses;
    const size_t count = std::min(rows_.size(), effort::kLongestComparison);
    for (keys_ = {rows_[0]}; keys_.size() < count;) {
      std::vector<Lit> row;
      for (size_t column = 0; column < rows_[0].size(); column++) {
        const Lit key = row.emplace_back(positive(levels_++)), before = keys_.back()[column],
                  own = rows_[keys_.size()][column];
        clauses.insert(clauses.end(),
                       {{negated(key), before, own}, {key, negated(before)}, {key, negated(own)}});
      }
      keys_.push_back(row);
      rows_.push_back(row);
    }
    return clauses;
  }

  Line given(Index i) const {
    const std::vector<int32_t> names = subject_.names(formula_[i]);
    return {formula_.id(i), {names.begin(), names.end()}, true};
  }

  // From one clause and the units.
  Id shortened(Span<Lit> goal, Index origin, Lines &lines, std::vector<bool> &is_kept) const {
    if (goal.size() == formula_[origin].size()) {
      is_kept[origin] = true;
      return formula_.id(origin);
    }
    const std::vector<int32_t> names = subject_.names(goal);
    lines.prove(std::vector<Name>(names.begin(), names.end()));
    for (Lit lit : formula_[origin]) {
      if (subject_.prober.value(lit) < 0)
        lines.by_names(unit_ids_[level_of(lit)], {-subject_.name(lit)});
    }
    return lines.by(given(origin)).write();
  }

  std::vector<Id> derive(const Meaning &meaning, Lines &lines) {
    Prober &prober = subject_.prober;
    std::vector<bool> is_kept(formula_.size());
    const std::vector<Index> reasons = prober.trace(prober.trail());
    unit_ids_.resize(levels_);
    for (size_t i = 0; i < reasons.size(); i++) {
      const Lit lit = prober.trail()[i];
      unit_ids_[level_of(lit)] = shortened({&lit, 1}, reasons[i], lines, is_kept);
    }
    std::vector<Id> ids, hints;
    for (Index i = 0; i < meaning.size(); i++) {
      control_.check();
      if (origins_[i] != kNoIndex) {
        ids.push_back(shortened(meaning[i].literals, origins_[i], lines, is_kept));
        continue;
      }
      const std::vector<Lit> assumed = negations(meaning[i].literals);
      require_sound(prober.refutes(assumed));
      hints.clear();
      for (Index reason : prober.explain(assumed)) hints.push_back(formula_.id(reason));
      ids.push_back(proof_->add(subject_.numbering, meaning[i].literals, hints));
    }
    prober.reset();
    for (Index i = 0; i < formula_.size(); i++) {
      if (Line line = given(i); !is_kept[i]) lines.forget(line);
    }
    return ids;
  }

  void prove(Proved &proved, const Meaning &meaning, const ClauseList &choices,
             const ClauseList &definitions) {
    require_sound(proof_->variables() <= subject_.task.variables);
    while (proof_->variables() < subject_.result.variables) proof_->fresh_variable();
    Lines lines(*proof_);
    proved.ids = derive(meaning, lines);
    for (const std::vector<Lit> &pair : choices) {
      const Id choice = -proved.ids[meaning.occurrences(negated(pair[0]))[0]];
      proved.ids.push_back(proof_->add(subject_.numbering, pair, {&choice, 1}));
    }
    for (const std::vector<Lit> &clause : definitions) {
      const std::vector<int32_t> names = subject_.names(clause);
      proved.ids.push_back(lines.define(std::vector<Name>(names.begin(), names.end())).id);
    }
    require_sound(proved.ids.size() == proved.clauses.size());
    for (Level level = 0; level < levels_; level++)
      proved.names.push_back(subject_.name(positive(level)));
    order_ids_ = prove_sorted(proved, rows_, keys_, *proof_, control_);
  }

  void list(const Proved &proved) {
    Clauses ordered;
    for (const Lit &lit : subject_.prober.trail())
      ordered.add(subject_.numbering, {&lit, 1}, proof_ ? unit_ids_[level_of(lit)] : 0);
    for (Index i = 0; i < proved.clauses.size(); i++)
      ordered.add(subject_.names(proved.clauses[i].literals), proof_ ? proved.ids[i] : 0);
    size_t next = 0;
    for (const std::vector<Lit> &key : keys_) {
      for (size_t column = 0; column + 1 < key.size(); column++) {
        const Lit pair[] = {key[column], negated(key[column + 1])};
        ordered.add(subject_.names({pair, 2}), proof_ ? order_ids_[next++] : 0);
      }
    }
    if (!proof_) ordered.ids.clear();
    subject_.result.formula = subject_.context.outputs.give(std::move(ordered));
    subject_.result.values = int32_t(keys_[0].size());
  }

  Subject &subject_;
  const Formula &formula_;
  Proof *const proof_;
  Control &control_;
  std::vector<bool> is_encoded_;
  std::vector<Index> origins_;  // by clause of the meaning; none if it spells out an encoding
  ValueTable rows_, keys_;
  Level levels_;
  std::vector<Id> unit_ids_, order_ids_;
};

}  // namespace

void order_values(Subject &subject) { ValueOrdering(subject).run(); }

}  // namespace pz
