// Insertion sort in LRAT, after Heule, Hunt and Wetzler (CADE 2015). Each step gives two columns
// new variables, which are the old ones swapped if those were out of order, and derives the clauses
// on them anew. A column's keys are a number in unary, so it is larger if it is so row by row.
#include <algorithm>
#include <utility>

#include "symmetry/values.hpp"

namespace pz {
namespace {

class ValueSorter {
 public:
  ValueSorter(Proved &proved, const ValueTable &rows, const ValueTable &keys, Proof &proof,
              Control &control)
      : proved_(proved),
        rows_(rows),
        keys_(keys),
        control_(control),
        lines_(proof),
        first_names_(proved.names),
        new_names_(proved.names),
        partners_(proved.clauses.literal_count()),
        definitions_(proved.names.size()),
        is_sorted_(rows[0].size()),
        seen_(proved.clauses.size()) {
    std::iota(partners_.begin(), partners_.end(), 0);
  }

  std::vector<Id> run() {
    for (size_t last = 1; last < rows_[0].size(); last++) {
      for (size_t column = last; column-- > 0;) sort_pair(column, column + 1 < last);
    }
    give_names_back();
    std::vector<Id> ids;
    for (size_t key = 0; key < keys_.size(); key++) {
      for (size_t column = 0; column + 1 < rows_[0].size(); column++)
        ids.push_back(is_sorted_[column][key].id);
    }
    return ids;
  }

 private:
  static Name signed_name(const std::vector<Name> &names, Lit lit) {
    return is_negative(lit) ? -names[level_of(lit)] : names[level_of(lit)];
  }
  Name old_name(Lit lit) const { return signed_name(proved_.names, lit); }
  Name new_name(Lit lit) const { return signed_name(new_names_, lit); }

  Line clause(Index i) const {
    if (i == kNoIndex) throw std::logic_error("a swap of two values is no symmetry");
    Line line{proved_.ids[i], {}, true};
    for (Lit lit : proved_.clauses[i].literals) line.literals.push_back(int32_t(old_name(lit)));
    return line;
  }

  std::vector<Index> clauses_on(Span<Lit> literals) {
    std::vector<Index> all;
    seen_.clear();
    for (Lit each : literals) {
      for (Lit lit : {each, negated(each)}) {
        for (Index i : proved_.clauses.occurrences(lit)) {
          if (seen_.add(i)) all.push_back(i);
        }
      }
    }
    return all;
  }

  // The column before this one is in order with it, and so are those after the next.
  void sort_pair(size_t column, bool has_later) {
    std::vector<Line> comparison = compare(column);
    std::vector<Lit> moved;
    for (const std::vector<Lit> &row : rows_) {
      const Lit a = row[column], b = row[column + 1];
      define_swapped(a, b);
      define_swapped(b, a);
      moved.insert(moved.end(), {a, b});
    }
    std::vector<Line> in_order, below_next, above_later;
    for (size_t key = 0; key < keys_.size(); key++) {
      const Lit *const cells = &keys_[key][column];
      std::vector<const Line *> known{&comparison[2 * key], &comparison[2 * key + 1]};
      for (Lit lit : {cells[0], cells[1]}) {
        for (const Line &line : definitions_[level_of(lit)]) known.push_back(&line);
      }
      if (column) known.push_back(&is_sorted_[column - 1][key]);
      if (has_later) known.insert(known.end(), {&is_sorted_[column + 1][key], &skipping_[key]});
      const Name lower = new_name(cells[1]);
      in_order.push_back(by_cases(new_name(cells[0]), -lower, known));
      if (column) below_next.push_back(by_cases(old_name(cells[-1]), -lower, known));
      if (has_later) above_later.push_back(by_cases(lower, -old_name(cells[2]), known));
    }
    const auto replace = [&](std::vector<Line> &old, std::vector<Line> fresh) {
      lines_.forget(old);
      old = std::move(fresh);
    };
    if (column) replace(is_sorted_[column - 1], {});
    if (has_later) replace(is_sorted_[column + 1], std::move(above_later));
    replace(is_sorted_[column], std::move(in_order));
    replace(skipping_, std::move(below_next));
    lines_.forget(comparison);
    carry_over(moved, &ValueSorter::swapped);
  }

  // Defines is_swapped_. For each key, that under either value the later column is the smaller.
  std::vector<Line> compare(size_t column) {
    std::vector<Name> witnesses;
    std::vector<Line> parts, result;
    for (const std::vector<Lit> &key : keys_) {
      const Name a = old_name(key[column]), b = old_name(key[column + 1]);
      const Name witness = witnesses.emplace_back(lines_.fresh());
      parts.push_back(lines_.define({-witness, -a}));
      parts.push_back(lines_.define({-witness, b}));
      parts.push_back(lines_.define({witness, a, -b}));
    }
    Disjunction any = lines_.disjunction(witnesses);
    is_swapped_ = any.name;
    for (size_t key = 0; key < keys_.size(); key++) {
      const Name a = old_name(keys_[key][column]), b = old_name(keys_[key][column + 1]);
      result.push_back(
          lines_.prove({is_swapped_, a, -b}).by(parts[3 * key + 2]).by(any.ups).done());
      lines_.prove({-is_swapped_, -a, b});
      for (size_t later = key + 1; later < keys_.size(); later++) lines_.by(step(later, column));
      for (size_t earlier = key; earlier > 0; earlier--) lines_.by(step(earlier, column + 1));
      result.push_back(lines_.by(parts).by(any.down).done());
    }
    lines_.forget(any.down);
    lines_.forget(any.ups);
    lines_.forget(parts);
    return result;
  }

  // The key before implies this one.
  Line step(size_t key, size_t column) const {
    return clause(
        proved_.clauses.find_clause({negated(keys_[key - 1][column]), keys_[key][column]}));
  }

  void define_swapped(Lit own, Lit other) {
    partners_[own] = other;
    partners_[negated(own)] = negated(other);
    const Lit variable = positive(level_of(own));
    const Name name = new_names_[level_of(own)] = lines_.fresh();
    for (Name sign : {-1, 1}) {
      for (Name side : {-1, 1}) {
        const Name source = old_name(side < 0 ? partners_[variable] : variable);
        definitions_[level_of(own)].push_back(
            lines_.define({sign * name, side * is_swapped_, -sign * source}));
      }
    }
  }

  Line by_cases(Name a, Name b, const std::vector<const Line *> &known) {
    const auto propagate = [&]() -> Lines & {
      for (int pass = 0; pass < 4; pass++) {
        for (const Line *line : known) lines_.by(*line);
      }
      return lines_;
    };
    lines_.prove({a, b, -is_swapped_});
    Line if_swapped = propagate().done();
    lines_.prove({a, b}).by(if_swapped);
    Line both = propagate().done();
    lines_.forget(if_swapped);
    return both;
  }

  Lines &by_definitions(Span<Lit> literals) {
    for (Lit lit : literals) lines_.by(definitions_[level_of(lit)]);
    return lines_;
  }

  std::vector<Name> new_names_of(Span<Lit> literals) const {
    std::vector<Name> names;
    for (Lit lit : literals) names.push_back(new_name(lit));
    return names;
  }

  Id swapped(Index i) {
    const Span<Lit> literals = proved_.clauses[i].literals;
    std::vector<Lit> image;
    for (Lit lit : literals) image.push_back(partners_[lit]);
    std::vector<Name> goal = new_names_of(literals);
    goal.push_back(-is_swapped_);
    lines_.prove(goal);
    Line if_swapped =
        by_definitions(literals).by(clause(proved_.clauses.find_clause(image))).done();
    goal.pop_back();
    lines_.prove(goal).by(if_swapped);
    const Id id = by_definitions(literals).by(clause(i)).write();
    lines_.forget(if_swapped);
    return id;
  }

  Id renamed(Index i) {
    lines_.prove(new_names_of(proved_.clauses[i].literals));
    return by_definitions(proved_.clauses[i].literals).by(clause(i)).write();
  }

  // From the old names of these literals to the new ones.
  void carry_over(Span<Lit> moved, Id (ValueSorter::*derive)(Index)) {
    const std::vector<Index> affected = clauses_on(moved);
    std::vector<Id> ids;
    for (Index i : affected) {
      control_.check();
      ids.push_back((this->*derive)(i));
    }
    for (size_t at = 0; at < ids.size(); at++) {
      Line old = clause(affected[at]);
      lines_.forget(old);
      proved_.ids[affected[at]] = ids[at];
    }
    for (Lit lit : moved) {
      lines_.forget(definitions_[level_of(lit)]);
      proved_.names[level_of(lit)] = new_names_[level_of(lit)];
      partners_[lit] = lit;
      partners_[negated(lit)] = negated(lit);
    }
  }

  // No clause has the first names any longer, so they can be defined.
  void give_names_back() {
    std::vector<Lit> moved;
    for (const std::vector<Lit> &row : rows_) moved.insert(moved.end(), row.begin(), row.end());
    for (Lit lit : moved) {
      const Level variable = level_of(lit);
      const Name name = new_names_[variable] = first_names_[variable];
      for (Name sign : {-1, 1})
        definitions_[variable].push_back(
            lines_.define({sign * name, -sign * proved_.names[variable]}));
    }
    for (size_t column = 0; column + 1 < rows_[0].size(); column++) {
      for (size_t key = 0; key < keys_.size(); key++) {
        const Lit pair[] = {keys_[key][column], negated(keys_[key][column + 1])};
        lines_.prove(new_names_of({pair, 2}));
        Line line = by_definitions({pair, 2}).by(is_sorted_[column][key]).done();
        std::swap(line, is_sorted_[column][key]);
        lines_.forget(line);
      }
    }
    carry_over(moved, &ValueSorter::renamed);
  }

  Proved &proved_;
  const ValueTable &rows_, &keys_;
  Control &control_;
  Lines lines_;
  const std::vector<Name> first_names_;
  std::vector<Name> new_names_;
  std::vector<Lit> partners_;                   // by literal, in the swap at hand
  std::vector<std::vector<Line>> definitions_;  // by variable, of its new name
  std::vector<std::vector<Line>> is_sorted_;    // by column and key: the next column is no larger
  std::vector<Line> skipping_;  // by key: the same for the columns beside the one that is inserted
  Name is_swapped_ = kNo;
  Marks seen_;
};

}  // namespace

std::vector<Id> prove_sorted(Proved &proved, const ValueTable &rows, const ValueTable &keys,
                             Proof &proof, Control &control) {
  return ValueSorter(proved, rows, keys, proof, control).run();
}

}  // namespace pz
