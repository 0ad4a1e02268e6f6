#include "local/gates.hpp"

#include <algorithm>

#include "gates/table.hpp"
#include "local/effort.hpp"

namespace pz {
namespace {

Lit partner(Span<Lit> binary, Lit lit) { return binary[0] ^ binary[1] ^ lit; }

// output.lit is the AND of the literals that it implies by binary clauses.
bool find_and(Database &database, Side &output, Side &inputs) {
  std::vector<uint8_t> &marks = database.marks;
  const auto mark_inputs = [&](bool on) {
    for (CRef c : inputs.clauses) {
      const Span<Lit> clause = database.literals(c);
      if (clause.size() == 2) marks[partner(clause, inputs.lit)] = on;
    }
  };
  mark_inputs(true);
  size_t best = 0, best_size = SIZE_MAX;
  for (size_t i = 0; i < output.clauses.size(); i++) {
    const Span<Lit> clause = database.literals(output.clauses[i]);
    const auto covered = [&](Lit lit) { return lit == output.lit || marks[negated(lit)]; };
    if (clause.size() < best_size && std::all_of(clause.begin(), clause.end(), covered)) {
      best = i;
      best_size = clause.size();
    }
  }
  mark_inputs(false);
  if (best_size == SIZE_MAX) return false;

  output.move_to_gate(best);
  for (Lit lit : database.literals(output.clauses[0])) marks[negated(lit)] = lit != output.lit;
  for (size_t i = 0; i < inputs.clauses.size(); i++) {
    const Span<Lit> clause = database.literals(inputs.clauses[i]);
    if (clause.size() != 2 || !marks[partner(clause, inputs.lit)]) continue;
    marks[partner(clause, inputs.lit)] = false;
    inputs.move_to_gate(i);
  }
  return true;
}

// The assignments to a few variables under which the chosen clauses leave the output open.
class Table {
 public:
  explicit Table(Level output) : output_(output) {}

  bool defines() const { return open_ == 0; }

  // Takes the clause if it rules out something, and brings at most that many new variables.
  bool take(Span<Lit> clause, size_t new_variables) {
    size_t wider = 0;
    const Word rows = support_.forced_rows(clause, output_, support_.size + new_variables, wider);
    if (!(open_ & rows)) return false;
    open_ &= ~rows;
    support_.size = wider;
    return true;
  }

 private:
  const Level output_;
  Support support_;
  Word open_ = kAllRows;
};

// Without the variable, a definition's clauses contradict each other. So each of their other
// literals occurs negated too.
bool may_be_defined(Database &database, const Side &pos, const Side &neg) {
  std::vector<uint8_t> &marks = database.marks;
  const auto mark = [&](bool on) {
    for (const Side *side : {&pos, &neg}) {
      for (CRef c : side->clauses) {
        for (Lit lit : database.literals(c)) marks[lit] = on;
      }
    }
  };
  mark(true);
  size_t opposed = 0;
  for (const Side *side : {&pos, &neg}) {
    for (CRef c : side->clauses) {
      bool is_opposed = true;
      for (Lit lit : database.literals(c)) is_opposed &= lit == side->lit || marks[negated(lit)];
      opposed += is_opposed;
    }
  }
  mark(false);
  return opposed > 1;
}

bool find_by_table(Database &database, Side &pos, Side &neg) {
  if (pos.clauses.size() + neg.clauses.size() > effort::kTableClauses) return false;
  if (!may_be_defined(database, pos, neg)) return false;
  const std::vector<CRef> seeds(
      pos.clauses.begin(),
      pos.clauses.begin() + long(std::min(effort::kTableSeeds, pos.clauses.size())));
  for (CRef seed : seeds) {
    Table table(level_of(pos.lit));
    if (!table.take(database.literals(seed), kTableInputs)) continue;
    pos.move_to_gate(
        size_t(std::find(pos.clauses.begin(), pos.clauses.end(), seed) - pos.clauses.begin()));
    // First what stays within the seed's variables, then what is one variable further.
    for (size_t reach : {0u, 1u, 0u}) {
      for (Side *side : {&neg, &pos}) {
        for (size_t i = side->gate; i < side->clauses.size(); i++) {
          const Span<Lit> clause = database.literals(side->clauses[i]);
          if (clause.size() > 2 * reach && table.take(clause, reach)) side->move_to_gate(i);
          if (table.defines()) return true;
        }
      }
    }
    pos.gate = neg.gate = 0;
  }
  return false;
}

}  // namespace

bool find_gate(Database &database, Side &pos, Side &neg) {
  return find_and(database, pos, neg) || find_and(database, neg, pos) ||
         find_by_table(database, pos, neg);
}

bool find_equivalence(Database &database, Side &pos, Side &neg, Lit other) {
  const auto take = [&](Side &side, Lit wanted) {
    for (size_t i = 0; i < side.clauses.size() && !side.gate; i++) {
      const Span<Lit> clause = database.literals(side.clauses[i]);
      if (clause.size() == 2 && partner(clause, side.lit) == wanted) side.move_to_gate(i);
    }
    return side.gate == 1;
  };
  return take(pos, negated(other)) && take(neg, other);
}

}  // namespace pz
