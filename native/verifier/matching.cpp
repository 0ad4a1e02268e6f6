// The proof takes the pigeons one by one. `Counter` counts the holes that are taken, and
// `OnePigeon` is the step from one count to the next. matching.hpp has the idea.
#include "verifier/matching.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <numeric>
#include <unordered_map>

#include "verifier/atoms.hpp"

namespace pz {
namespace {

using Cell = Matching::Cell;

// Breadth first from a far end, so that few holes are open at a time. Holes get numbers in the
// order in which they close, and the result says by which pigeon each does.
std::vector<uint32_t> arrange(Matching &matching) {
  const Lists<uint32_t> users(matching.holes, [&](auto put) {
    for (uint32_t i = 0; i < matching.pigeons.size(); i++) {
      for (const Cell &cell : matching.pigeons[i]) put(cell.hole, i);
    }
  });
  std::vector<uint32_t> order{0};
  for (int sweep = 0; sweep < 2; sweep++) {
    Marks seen(matching.pigeons.size()), opened(matching.holes);
    order.assign(1, order.back());
    seen.add(order[0]);
    for (uint32_t i = 0, unseen = 0; i < matching.pigeons.size(); i++) {
      for (; i == order.size(); unseen++) {
        if (seen.add(unseen)) order.push_back(unseen);
      }
      for (const Cell &cell : matching.pigeons[order[i]]) {
        if (!opened.add(cell.hole)) continue;
        std::copy_if(users[cell.hole].begin(), users[cell.hole].end(), std::back_inserter(order),
                     [&](uint32_t user) { return seen.add(user); });
      }
    }
  }
  std::vector<std::vector<Cell>> pigeons;
  std::vector<uint32_t> last(matching.holes), holes(matching.holes), numbers(matching.holes);
  for (uint32_t pigeon : order) {
    for (const Cell &cell : matching.pigeons[pigeon]) last[cell.hole] = uint32_t(pigeons.size());
    pigeons.push_back(std::move(matching.pigeons[pigeon]));
  }
  std::iota(holes.begin(), holes.end(), 0);
  std::stable_sort(holes.begin(), holes.end(),
                   [&](uint32_t a, uint32_t b) { return last[a] < last[b]; });
  for (uint32_t i = 0; i < holes.size(); i++) numbers[holes[i]] = i;
  for (std::vector<Cell> &cells : pigeons) {
    for (Cell &cell : cells) cell.hole = numbers[cell.hole];
  }
  matching.pigeons = std::move(pigeons);
  std::sort(last.begin(), last.end());
  return last;
}

// Lines by position and count, made when they are first asked for.
template <class Value>
class Table {
 public:
  template <class Make>
  const Value &at(size_t position, int64_t count, Make make) {
    if (position >= made_.size()) made_.resize(position + 1);
    std::vector<const Value *> &row = made_[position];
    if (size_t(count) >= row.size()) row.resize(size_t(count) + 1);
    if (row[size_t(count)]) return *row[size_t(count)];
    Value &value = values.emplace_back();
    row[size_t(count)] = &value;
    return value = make();
  }

  std::deque<Value> values;  // parents before their children

 private:
  std::vector<std::vector<const Value *>> made_;
};

// At least so many of the inputs from a position on are true.
class Counter {
 public:
  struct Node {
    Name name;
    Line down_input, down_less, up_same, up_less;
  };

  Counter(std::vector<Name> its_inputs, Lines &lines)
      : inputs(std::move(its_inputs)), lines_(lines) {}

  const Node &at(size_t position, int64_t count) {
    static const Node kAlways{kYes, {}, {}, {}, {}}, kNever{kNo, {}, {}, {}, {}};
    if (count <= 0 || size_t(count) + position > inputs.size())
      return count <= 0 ? kAlways : kNever;
    return nodes_.at(position, count, [&] {
      const Name same = at(position + 1, count).name, less = at(position + 1, count - 1).name;
      const Name name = lines_.fresh(), input = inputs[position];
      return Node{name, lines_.define({-name, same, input}), lines_.define({-name, same, less}),
                  lines_.define({name, -same}), lines_.define({name, -input, -less})};
    });
  }

  // At least count are at least one less.
  const Line &weaken(size_t position, int64_t count) {
    static const Line kTrivial;
    if (count <= 1) return kTrivial;
    return weakened_.at(position, count, [&] {
      const Node &more = at(position, count), &fewer = at(position, count - 1);
      if (more.name == kNo) return Line();
      const Line &below = weaken(position + 1, count);
      return lines_.prove({-more.name, fewer.name})
          .by(fewer.up_same)
          .by(below)
          .by(more.down_less)
          .done();
    });
  }

  void forget() {
    for (Line &line : weakened_.values) lines_.forget(line);
    for (Node &node : nodes_.values) {
      for (Line *line : {&node.down_input, &node.down_less, &node.up_same, &node.up_less})
        lines_.forget(*line);
    }
  }

  const std::vector<Name> inputs;

 private:
  Lines &lines_;
  Table<Node> nodes_;
  Table<Line> weakened_;
};

// An open hole while a pigeon is added.
struct Column {
  size_t old_position;  // in the counter before: of this hole if it was open, else of the next
  bool was_open;
  Name entry = kNo;     // the pigeon's atom here
  Line clash;           // it is not here if the hole was taken
  Disjunction taken;    // before, or by the entry
  Disjunction further;  // the pigeon is here or in a later hole
};

// From the counter before a pigeon to the one after it.
class OnePigeon {
 public:
  OnePigeon(const std::vector<Column> &columns, Counter &before, Counter &after, Lines &lines)
      : columns_(columns), before_(before), after_(after), lines_(lines) {}

  // If the pigeon is at this position or later, one more hole is taken from here on.
  const Line &gain(size_t i, int64_t count) {
    static const Line kTrivial;
    if (i == columns_.size() || count < 0 || columns_[i].further.name == kNo ||
        old(i, count).name == kNo)
      return kTrivial;
    return gains_.at(i, count, [&] {
      const Column &column = columns_[i];
      const Counter::Node &from = old(i, count), &to = after_.at(i, count + 1);
      const Line &same = gain(i + 1, count),
                 &less = column.was_open ? gain(i + 1, count - 1) : kTrivial;
      Line here;
      if (column.entry != kNo) {
        const Line &kept = keep(i + 1, count);
        here = lines_.prove({-from.name, to.name, -column.entry})
                   .by(column.clash)
                   .by(column.taken.ups)
                   .by(from.down_input)
                   .by(kept)
                   .by(to.up_less)
                   .done();
      }
      lines_.prove({-from.name, to.name, -column.further.name})
          .by(here)
          .by(column.further.down)
          .by(to.up_same)
          .by(same);
      const Line line = lines_.by(from.down_input)
                            .by(from.down_less)
                            .by(column.taken.ups)
                            .by(less)
                            .by(to.up_less)
                            .done();
      lines_.forget(here);
      return line;
    });
  }

  void forget() {
    for (Table<Line> *table : {&gains_, &keeps_}) {
      for (Line &line : table->values) lines_.forget(line);
    }
  }

 private:
  const Counter::Node &old(size_t i, int64_t count) {
    return before_.at(i < columns_.size() ? columns_[i].old_position : before_.inputs.size(),
                      count);
  }

  // What was taken stays taken.
  const Line &keep(size_t i, int64_t count) {
    static const Line kTrivial;
    if (count <= 0 || old(i, count).name == kNo) return kTrivial;
    return keeps_.at(i, count, [&] {
      const Counter::Node &from = old(i, count), &to = after_.at(i, count);
      const Line &same = keep(i + 1, count),
                 &less = columns_[i].was_open ? keep(i + 1, count - 1) : kTrivial;
      lines_.prove({-from.name, to.name})
          .by(to.up_same)
          .by(same)
          .by(from.down_input)
          .by(from.down_less);
      return lines_.by(columns_[i].taken.ups).by(less).by(to.up_less).done();
    });
  }

  const std::vector<Column> &columns_;
  Counter &before_, &after_;
  Lines &lines_;
  Table<Line> gains_, keeps_;
};

class Refutation {
 public:
  Refutation(Matching &matching, Atoms &atoms, Lines &lines, Control &control)
      : matching_(matching),
        closed_by_(arrange(matching)),
        atoms_(atoms),
        lines_(lines),
        control_(control),
        account_(control),
        counter_(new Counter({}, lines)) {}

  void run() {
    for (uint32_t pigeon = 0;
         pigeon < matching_.pigeons.size() && !(taken_.id && taken_.literals.empty()); pigeon++) {
      control_.check();
      add(matching_.pigeons[pigeon]);
      for (; !open_.empty() && closed_by_[open_.begin()->first] == pigeon;
           open_.erase(open_.begin()))
        close_first();
    }
  }

 private:
  struct Hole {
    Name taken = kNo;
    std::vector<uint32_t> atoms;
    std::vector<Line> downs;  // of the variables that have said so far that it is taken
  };

  void add(const std::vector<Cell> &cells) {
    std::map<uint32_t, uint32_t> atom_in;
    std::vector<uint32_t> its_atoms;
    for (const Cell &cell : cells) {
      open_[cell.hole];
      atom_in[cell.hole] = cell.atom;
      its_atoms.push_back(cell.atom);
    }
    account_.resize(1000 * open_.size() * size_t(count_ + 1));
    std::vector<Column> columns;
    std::vector<Name> inputs;
    size_t old_position = first_;
    for (auto &[number, hole] : open_) {
      Column &column = columns.emplace_back(
          Column{old_position, !hole.atoms.empty(), kNo, {}, {hole.taken, {}, {}}, {}});
      old_position += column.was_open;
      if (atom_in.count(number)) enter(atom_in[number], hole, column);
      inputs.push_back(hole.taken);
    }
    for (size_t i = columns.size(); i-- > 0;) {
      const Name either[] = {columns[i].entry,
                             i + 1 < columns.size() ? columns[i + 1].further.name : kNo};
      columns[i].further = lines_.disjunction({either, 2});
    }

    std::unique_ptr<Counter> next(new Counter(std::move(inputs), lines_));
    OnePigeon step(columns, *counter_, *next, lines_);
    Line somewhere = atoms_.some(its_atoms);
    const Line &gain = step.gain(0, count_);
    lines_.prove({next->at(0, ++count_).name}).by(taken_).by(gain);
    for (const Column &column : columns) lines_.by(column.further.ups);
    taken_ = lines_.by(somewhere).done();

    step.forget();
    counter_->forget();
    lines_.forget(somewhere);
    for (Column &column : columns) {
      for (Line *line : {&column.clash, &column.further.down}) lines_.forget(*line);
      for (std::vector<Line> *ups : {&column.further.ups, &column.taken.ups}) lines_.forget(*ups);
    }
    counter_ = std::move(next);
    first_ = 0;
  }

  void enter(uint32_t atom, Hole &hole, Column &column) {
    column.entry = atoms_.name(atom);
    std::vector<Line> clashes;
    for (uint32_t earlier : hole.atoms) clashes.push_back(atoms_.not_both(atom, earlier));
    column.clash = lines_.prove({-column.entry, -hole.taken}).by(clashes).by(hole.downs).done();
    lines_.forget(clashes);
    const Name either[] = {hole.taken, column.entry};
    column.taken = lines_.disjunction({either, 2});
    hole.taken = column.taken.name;
    hole.atoms.push_back(atom);
    hole.downs.push_back(column.taken.down);
  }

  // No later pigeon can take the hole, and at most one has.
  void close_first() {
    const Counter::Node &from = counter_->at(first_, count_);
    const Line &weaker = counter_->weaken(++first_, count_);
    count_ = std::max<int64_t>(count_ - 1, 0);
    taken_ = lines_.prove({counter_->at(first_, count_).name})
                 .by(taken_)
                 .by(weaker)
                 .by(from.down_less)
                 .done();
  }

  Matching &matching_;
  const std::vector<uint32_t> closed_by_;
  Atoms &atoms_;
  Lines &lines_;
  Control &control_;
  Reservation account_;
  std::map<uint32_t, Hole> open_;
  // taken_ says that at least count_ of the counter's inputs from first_ on are true.
  std::unique_ptr<Counter> counter_;
  size_t first_ = 0;
  int64_t count_ = 0;
  Line taken_;
};

// Pigeons and holes alternate along the variables that cancel; a binary clause can be either.
std::optional<std::vector<bool>> find_pigeons(
    const Constraints &constraints, const std::unordered_map<Lit, std::vector<uint32_t>> &holders) {
  std::vector<bool> is_pigeon(constraints.size()), is_known(constraints.size());
  std::vector<uint32_t> queue;
  for (uint32_t i = 0; i < constraints.size(); i++) {
    const bool can_be_pigeon = constraints[i].bound == 1, can_be_hole = constraints[i].slack() == 1;
    if (!can_be_pigeon && !can_be_hole) return std::nullopt;
    if (can_be_pigeon != can_be_hole) {
      is_pigeon[i] = can_be_pigeon;
      is_known[i] = true;
      queue.push_back(i);
    }
  }
  for (size_t i = 0; i < queue.size(); i++) {
    for (Lit lit : constraints[queue[i]].literals) {
      const auto against = holders.find(negated(lit));
      for (uint32_t other :
           against == holders.end() ? Span<uint32_t>() : Span<uint32_t>(against->second)) {
        if (!is_known[other]) {
          is_pigeon[other] = !is_pigeon[queue[i]];
          is_known[other] = true;
          queue.push_back(other);
        }
      }
    }
  }
  return is_pigeon;
}

}  // namespace

std::optional<Matching> as_matching(const Argument &argument) {
  if (argument.modulus || argument.sums.size() != 1) return std::nullopt;
  Constraints constraints;
  std::unordered_map<Lit, std::vector<uint32_t>> holders;
  for (const Summand &summand : argument.sums[0]) {
    const Constraint &constraint = argument.constraints[summand.constraint];
    if (summand.factor != 1 || constraint.relation != PZ_AT_LEAST || !constraint.support.empty() ||
        !constraint.weights.empty())
      return std::nullopt;
    for (Lit lit : constraint.literals) holders[lit].push_back(uint32_t(constraints.size()));
    constraints.push_back(constraint);
  }
  const auto is_pigeon = find_pigeons(constraints, holders);
  if (!is_pigeon) return std::nullopt;

  Matching matching{{}, argument.atoms, 0};
  std::vector<uint32_t> hole_of(constraints.size(), kNoIndex);
  for (uint32_t i = 0; i < constraints.size(); i++) {
    if (!(*is_pigeon)[i]) continue;
    std::map<uint32_t, uint32_t> atom_in;
    for (Lit lit : constraints[i].literals) {
      std::vector<uint32_t> &against = holders[negated(lit)];
      const auto found = std::find_if(against.begin(), against.end(),
                                      [&](uint32_t other) { return !(*is_pigeon)[other]; });
      if (found == against.end()) return std::nullopt;
      uint32_t &hole = hole_of[*found];
      against.erase(found);
      if (hole == kNoIndex) hole = matching.holes++;
      if (argument.atoms.empty()) {
        const auto [entry, is_new] = atom_in.try_emplace(hole, uint32_t(matching.atoms.size()));
        if (is_new) matching.atoms.emplace_back();
        matching.atoms[entry->second].push_back({lit});
      } else if (is_negative(lit) || !atom_in.try_emplace(hole, level_of(lit)).second) {
        return std::nullopt;
      }
    }
    std::vector<Cell> &cells = matching.pigeons.emplace_back();
    for (const auto &[hole, atom] : atom_in) cells.push_back({hole, atom});
  }
  if (matching.pigeons.size() <= matching.holes) return std::nullopt;
  return matching;
}

void refute_matching(Matching matching, Premises &premises, Context &context) {
  std::optional<Lines> lines;
  if (context.proof) lines.emplace(*context.proof);
  Atoms atoms(matching.atoms, premises, lines ? &*lines : nullptr);
  if (lines) return Refutation(matching, atoms, *lines, context.control).run();

  std::vector<std::vector<uint32_t>> atoms_in(matching.holes);
  for (const std::vector<Cell> &cells : matching.pigeons) {
    std::vector<uint32_t> its_atoms;
    for (const Cell &cell : cells) {
      for (uint32_t earlier : atoms_in[cell.hole]) atoms.not_both(cell.atom, earlier);
      atoms_in[cell.hole].push_back(cell.atom);
      its_atoms.push_back(cell.atom);
    }
    atoms.some(its_atoms);
  }
}

}  // namespace pz
