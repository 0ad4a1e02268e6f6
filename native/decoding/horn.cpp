// Counters, totalizers, decision diagrams and sorting networks all join groups of inputs two at a
// time, and of each group they pass on literals that turn true one after the other as it fills up.
// So a group's state is how many of those are true, and its table takes one pass over its clauses.
#include <algorithm>
#include <queue>
#include <unordered_map>

#include "decoding/automaton.hpp"
#include "decoding/effort.hpp"

namespace pz {
namespace {

class HornReader {
 public:
  HornReader(const Formula &formula, Span<Index> clauses, Span<Lit> inputs, Control &control)
      : formula_(formula),
        clauses_(clauses),
        control_(control),
        account_(control, 100 * clauses.size()),
        reading_{Automaton(inputs.size()), std::vector<bool>(clauses.size()), true} {
    for (Lit lit : inputs) {
      atom_of(level_of(lit));
      counted_.push_back(lit);
    }
  }

  std::optional<HornReading> run(Span<Lit> selectors, bool counts_negated) {
    list_rules(selectors, counts_negated);
    const bool may_be_half = place_all(kNever) || place_all(1);
    if (!may_be_half && !place_all(0)) return std::nullopt;
    const Lists<uint32_t> by_node(parents_.size(), [&](auto put) {
      for (uint32_t atom : placed_) put(atoms_[atom].node, atom);
    });
    place_implications();
    exports_.resize(parents_.size());
    for (uint32_t input = 0; input < counted_.size(); input++) {
      exports_[input + 1] = {input};
      atoms_[input].rank = 1;
    }
    for (uint32_t node = uint32_t(counted_.size() + 1); node < parents_.size(); node++) {
      if (!tabulate(node, by_node[node])) return std::nullopt;
    }
    const std::vector<bool> &is_used = reading_.is_used;
    if (!may_be_half && std::count(is_used.begin(), is_used.end(), false)) return std::nullopt;
    return std::move(reading_);
  }

 private:
  static constexpr uint32_t kNever = UINT32_MAX, kUnplaced = UINT32_MAX;

  // An input, another variable with the sign that counts, or the conflict of one clause.
  struct Atom {
    Level level;
    uint32_t node = kUnplaced;  // 0 if it is constant
    uint32_t last_user = 0;     // the highest node that needs it
    uint32_t rank = 0;          // the first state of its current node in which it is true
    uint32_t holder = 0;        // that node
  };
  struct Rule {
    uint32_t head, clause, first, end;  // of its body
    bool is_dropped = false;
  };
  // By the left child's state: the first state of the right from which on an atom is true.
  using Cover = std::vector<uint32_t>;

  uint32_t atom_of(Level level) {
    const auto [entry, is_new] = atom_by_level_.try_emplace(level, uint32_t(atoms_.size()));
    if (is_new) atoms_.push_back({level});
    return entry->second;
  }

  Span<uint32_t> body(const Rule &rule) const {
    return {bodies_.data() + rule.first, rule.end - rule.first};
  }

  void list_rules(Span<Lit> selectors, bool counts_negated) {
    for (uint32_t i = 0; i < clauses_.size(); i++) {
      control_.check();
      Rule rule{kNever, i, uint32_t(bodies_.size()), 0};
      bool is_horn = true;
      for (Lit lit : formula_[clauses_[i]]) {
        if (std::count(selectors.begin(), selectors.end(), lit)) continue;
        const uint32_t atom = atom_of(level_of(lit));
        const bool is_input = atom < counted_.size();
        if (is_input ? lit != counted_[atom] : is_negative(lit) != counts_negated) {
          bodies_.push_back(atom);
        } else {
          is_horn &= !is_input && rule.head == kNever;
          rule.head = atom;
        }
      }
      if (!is_horn) continue;
      if (rule.head == kNever) {
        rule.head = uint32_t(atoms_.size());
        atoms_.push_back({kNoLevel});
      }
      rule.end = uint32_t(bodies_.size());
      rules_.push_back(rule);
    }
    rules_of_ = Lists<uint32_t>(atoms_.size(), [&](auto put) {
      for (uint32_t i = 0; i < rules_.size(); i++) put(rules_[i].head, i);
    });
  }

  // An equation's clauses also lead back from a group to its parts, whose variables are older.
  bool leads_back(const Rule &rule, uint32_t reach) const {
    const Level head = atoms_[rule.head].level;
    const auto is_newer = [&](uint32_t atom) {
      return atom >= counted_.size() && atoms_[atom].level > uint64_t{head} + reach;
    };
    return head != kNoLevel && std::any_of(body(rule).begin(), body(rule).end(), is_newer);
  }

  // Each atom goes to the lowest node that has all that it follows from, in the clauses' order as
  // far as that is possible. False if the rules that lead back by at most so many variables go in a
  // circle.
  bool place_all(uint32_t reach) {
    std::vector<uint32_t> waiting(atoms_.size());
    for (Rule &rule : rules_) {
      rule.is_dropped = leads_back(rule, reach);
      reading_.is_used[rule.clause] = !rule.is_dropped;
      waiting[rule.head] += rule.is_dropped ? 0 : rule.end - rule.first;
    }
    const Lists<uint32_t> heads(atoms_.size(), [&](auto put) {
      for (const Rule &rule : rules_) {
        for (uint32_t atom : rule.is_dropped ? Span<uint32_t>() : body(rule)) put(atom, rule.head);
      }
    });
    reading_.automaton = Automaton(counted_.size());
    parents_.assign(counted_.size() + 1, 0);
    placed_.clear();
    std::priority_queue<std::pair<uint32_t, uint32_t>, std::vector<std::pair<uint32_t, uint32_t>>,
                        std::greater<>>
        ready;
    const auto offer = [&](uint32_t atom) {
      uint32_t position = 0;
      for (uint32_t rule : rules_of_[atom]) position = rules_[rule].is_dropped ? position : rule;
      ready.emplace(position, atom);
    };
    for (uint32_t atom = 0; atom < atoms_.size(); atom++) {
      atoms_[atom] = {atoms_[atom].level};
      if (!waiting[atom]) offer(atom);
    }
    size_t done = 0;
    for (; !ready.empty(); done++) {
      const uint32_t atom = ready.top().second;
      ready.pop();
      atom < counted_.size() ? place_input(atom) : place(atom);
      for (uint32_t head : heads[atom]) {
        if (!--waiting[head]) offer(head);
      }
    }
    if (done < atoms_.size()) return false;
    uint32_t top = 0;
    for (uint32_t node = 1, end = uint32_t(parents_.size()); node < end; node++) {
      if (!parents_[node] && node != top) top = top ? add_node(top, node) : node;
    }
    return true;
  }

  uint32_t add_node(uint32_t left, uint32_t right) {
    parents_[left] = parents_[right] = uint32_t(parents_.size());
    parents_[0] = 0;
    parents_.push_back(0);
    reading_.automaton.nodes.push_back({left, right, 0, {}});
    return parents_[left];
  }

  // A node of its own has the table for the clauses on this input alone.
  void place_input(uint32_t atom) {
    atoms_[atom].node = atoms_[atom].last_user = add_node(atom + 1, 0);
    atoms_[atom].holder = atom + 1;
  }

  uint32_t joined(uint32_t a, uint32_t b) {
    if (!a || !b) return a + b;
    control_.check();
    while (a != b) {
      if (a > b) std::swap(a, b);
      if (parents_[a]) {
        a = parents_[a];
      } else if (parents_[b]) {
        b = parents_[b];
      } else {
        return add_node(a, b);
      }
    }
    return a;
  }

  void place(uint32_t head) {
    control_.check();
    Atom &atom = atoms_[head];
    const auto is_false = [&](uint32_t other) { return !atoms_[other].node && atoms_[other].rank; };
    const auto is_constant = [&](uint32_t other) { return !atoms_[other].node; };
    atom.node = 0;
    atom.rank = kNever;
    for (uint32_t i : rules_of_[head]) {
      Rule &rule = rules_[i];
      rule.is_dropped =
          rule.is_dropped || std::any_of(body(rule).begin(), body(rule).end(), is_false);
      if (!rule.is_dropped && std::all_of(body(rule).begin(), body(rule).end(), is_constant))
        atom.rank = 0;
    }
    if (!atom.rank) {
      reading_.is_faithful &= atom.level != kNoLevel;
      return;
    }
    for (uint32_t i : rules_of_[head]) {
      for (uint32_t other : rules_[i].is_dropped ? Span<uint32_t>() : body(rules_[i]))
        atom.node = joined(atom.node, atoms_[other].node);
    }
    if (!atom.node) return;
    placed_.push_back(head);
    for (uint32_t i : rules_of_[head]) {
      for (uint32_t other : rules_[i].is_dropped ? Span<uint32_t>() : body(rules_[i]))
        atoms_[other].last_user = std::max(atoms_[other].last_user, atom.node);
    }
  }

  // A decision diagram's encoding also says which of its nodes imply which, and a few of those
  // clauses lead back. Each counts as used if a table shows that it holds of itself.
  void place_implications() {
    std::vector<std::pair<uint32_t, uint32_t>> found;
    for (uint32_t i = 0; i < rules_.size(); i++) {
      if (reading_.is_used[rules_[i].clause]) continue;
      if (body(rules_[i]).size() != 1) return;
      found.emplace_back(rules_[i].head, i);
    }
    for (const auto &[head, i] : found) {
      Atom &from = atoms_[body(rules_[i])[0]], &to = atoms_[head];
      if (!from.node || !to.node) continue;
      const uint32_t node = joined(from.node, to.node);
      from.last_user = std::max(from.last_user, node);
      to.last_user = std::max(to.last_user, node);
      implications_.emplace(node, i);
    }
  }

  bool tabulate(uint32_t place, Span<uint32_t> own) {
    control_.check();
    Automaton::Node &node = reading_.automaton.nodes[place];
    const uint32_t rows = reading_.automaton.nodes[node.left].states - 1,
                   columns = reading_.automaton.nodes[node.right].states - 1;
    const auto is_conflict = [&](uint32_t atom) { return atoms_[atom].level == kNoLevel; };
    const size_t named = own.size() - size_t(std::count_if(own.begin(), own.end(), is_conflict));
    entries_ +=
        size_t(rows) * (columns + named + exports_[node.left].size() + exports_[node.right].size());
    if (entries_ > effort::kEntriesPerClause * clauses_.size() + effort::kFewEntries) return false;
    account_.resize(100 * clauses_.size() + 8 * entries_);
    for (uint32_t side : {node.left, node.right}) {
      for (uint32_t atom : exports_[side]) atoms_[atom].holder = side;
    }
    std::unordered_map<uint32_t, Cover> covers;
    const auto widen = [&](Cover &cover, Span<uint32_t> atoms) {
      control_.check();
      uint32_t row = 0, column = 0;
      std::vector<const Cover *> beside;
      for (uint32_t other : atoms) {
        const Atom &atom = atoms_[other];
        if (atom.node == place && other >= counted_.size()) {
          beside.push_back(&covers.at(other));
        } else if (atom.node) {
          uint32_t &least = atom.holder == node.left ? row : column;
          least = std::max(least, atom.rank);
        }
      }
      for (const uint32_t first = row; row < rows && (row == first || !beside.empty()); row++) {
        uint32_t from = column;
        for (const Cover *other : beside) from = std::max(from, (*other)[row]);
        cover[row] = std::min(cover[row], from);
      }
    };
    const auto close = [](Cover &cover) {
      for (size_t row = 1; row < cover.size(); row++)
        cover[row] = std::min(cover[row], cover[row - 1]);
    };
    Cover rejected(rows, columns);
    for (uint32_t head : own) {
      Cover &cover = is_conflict(head) ? rejected : covers[head] = Cover(rows, columns);
      for (uint32_t i : rules_of_[head]) {
        if (!rules_[i].is_dropped) widen(cover, body(rules_[i]));
      }
      if (!is_conflict(head)) close(cover);
    }
    close(rejected);
    const auto cover_of = [&](const uint32_t &atom) {
      Cover cover(rows, columns);
      widen(cover, {&atom, 1});
      close(cover);
      return cover;
    };
    for (auto [at, end] = implications_.equal_range(place); at != end; ++at) {
      const Rule &rule = rules_[at->second];
      const Cover from = cover_of(body(rule)[0]), to = cover_of(rule.head);
      bool holds = true;
      for (uint32_t row = 0; row < rows; row++)
        holds &= std::min(to[row], rejected[row]) <= from[row];
      reading_.is_used[rule.clause] = holds;
    }

    std::vector<std::pair<uint64_t, uint32_t>> passed;  // the most often true first
    for (Span<uint32_t> atoms :
         {own, Span<uint32_t>(exports_[node.left]), Span<uint32_t>(exports_[node.right])}) {
      for (const uint32_t &atom : atoms) {
        if (atoms_[atom].last_user <= place) continue;
        if (!covers.count(atom)) covers.emplace(atom, cover_of(atom));
        Cover &cover = covers[atom];
        for (uint32_t row = 0; row < rows; row++) cover[row] = std::min(cover[row], rejected[row]);
        passed.emplace_back(std::accumulate(cover.begin(), cover.end(), uint64_t{0}), atom);
      }
    }
    std::sort(passed.begin(), passed.end());
    node.table.assign(size_t(rows) * columns, 0);
    Cover before(rows, 0);
    uint32_t rank = 0;
    for (const auto &entry : passed) {
      Cover &cover = covers[entry.second];
      for (uint32_t row = 0; row < rows; row++) {
        reading_.is_faithful &= cover[row] >= before[row];
        cover[row] = std::max(cover[row], before[row]);
      }
      if (cover != before && cover != rejected) {
        rank++;
        for (uint32_t row = 0; row < rows; row++) {
          if (cover[row] < columns) node.table[size_t(row) * columns + cover[row]] = rank;
        }
      }
      atoms_[entry.second].rank = cover == rejected ? kNever : rank;
      exports_[place].push_back(entry.second);
      before = std::move(cover);
    }
    node.states = rank + 2;
    for (uint32_t row = 0; row < rows; row++) {
      uint32_t *const line = &node.table[size_t(row) * columns];
      for (uint32_t column = 1; column < columns; column++)
        line[column] = std::max(line[column], line[column - 1]);
      std::fill(line + rejected[row], line + columns, rank + 1);
    }
    return true;
  }

  const Formula &formula_;
  const Span<Index> clauses_;
  Control &control_;
  Reservation account_;
  HornReading reading_;
  std::vector<Lit> counted_;
  std::unordered_map<Level, uint32_t> atom_by_level_;
  std::vector<Atom> atoms_;  // the inputs come first
  std::vector<Rule> rules_;
  std::vector<uint32_t> bodies_, placed_, parents_;
  Lists<uint32_t> rules_of_;
  std::vector<std::vector<uint32_t>> exports_;  // by node: the atoms that later ones need
  std::unordered_multimap<uint32_t, uint32_t> implications_;  // rules, by the node that tells
  size_t entries_ = 0;
};

}  // namespace

std::optional<HornReading> read_as_horn(const Formula &formula, Span<Index> clauses,
                                        Span<Lit> inputs, Span<Lit> selectors, bool counts_negated,
                                        Control &control) {
  if (inputs.empty()) return std::nullopt;
  return HornReader(formula, clauses, inputs, control).run(selectors, counts_negated);
}

}  // namespace pz
