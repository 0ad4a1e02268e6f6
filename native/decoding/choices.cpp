#include "decoding/choices.hpp"

#include <algorithm>
#include <map>
#include <unordered_map>
#include <utility>

#include "decoding/effort.hpp"
#include "decoding/tree.hpp"

namespace pz {
namespace {

constexpr uint32_t kNowhere = GrowingTree::kNowhere;

class ChoiceReader {
 public:
  ChoiceReader(Span<Lit> inputs, size_t clauses, Control &control)
      : inputs_(inputs),
        control_(control),
        account_(control, 200 * clauses),
        work_left_(effort::kChoiceWorkPerClause * clauses) {
    for (Lit lit : inputs) {
      Atom &atom = atoms_[atom_of(level_of(lit))];
      atom.node = tree_.add();
    }
  }

  std::optional<CountsAllowed> run(const Formula &formula, Span<Index> clauses,
                                   Span<Lit> selectors) {
    for (Index i : clauses) {
      if (!add_rule(formula[i], selectors)) return std::nullopt;
    }
    if (!place_rules() || !tree_.has_one_root()) return std::nullopt;
    parts_.resize(tree_.size());
    for (uint32_t rule : placed_) parts_[rules_[rule].node].rules.push_back(rule);
    for (uint32_t atom = 0; atom < atoms_.size(); atom++) {
      if (atoms_[atom].node != kNowhere) parts_[atoms_[atom].node].own.push_back(atom);
    }
    for (uint32_t node = 0; node < tree_.size(); node++) {
      if (!tabulate(node)) return std::nullopt;
    }
    if (parts_.back().states.empty()) return std::nullopt;
    const int64_t most = parts_.back().states[0].most;  // the root passes nothing on
    return CountsAllowed{most, fewest_rejected_ > most};
  }

 private:
  static constexpr int64_t kMany = INT32_MAX;

  struct Atom {
    uint32_t node = kNowhere;  // it stays so if nothing makes the atom true
    uint32_t last_user = 0;
    std::vector<uint32_t> makers;  // the rules that have it as a head
    uint64_t is_true = 0;          // beside each of 64 states of a right child
    enum { kNew, kOpen, kPlaced } progress = kNew;
  };
  // If all of the body is true, then so is one of the heads.
  struct Rule {
    std::vector<uint32_t> body, heads;
    uint32_t node = kNowhere;
  };
  struct State {
    std::vector<bool> values;  // of the atoms that are passed on
    // The most inputs that any choices lead here, and the fewest that the first possible ones do.
    int64_t most = 0, fewest = kMany;
  };
  struct Part {
    std::vector<uint32_t> rules, own, passed;
    std::vector<State> states;
    std::unordered_map<std::vector<bool>, size_t> places;
  };

  uint32_t atom_of(Level level) {
    const auto [entry, is_new] = atom_by_level_.try_emplace(level, uint32_t(atoms_.size()));
    if (is_new) atoms_.emplace_back();
    return entry->second;
  }

  bool add_rule(Span<Lit> clause, Span<Lit> selectors) {
    control_.check();
    Rule rule;
    for (Lit lit : clause) {
      if (std::count(selectors.begin(), selectors.end(), lit)) continue;
      const uint32_t atom = atom_of(level_of(lit));
      const bool is_input = atom < inputs_.size();
      if (is_input && lit == inputs_[atom]) return false;
      (is_input || is_negative(lit) ? rule.body : rule.heads).push_back(atom);
    }
    for (uint32_t head : rule.heads) atoms_[head].makers.push_back(uint32_t(rules_.size()));
    rules_.push_back(std::move(rule));
    return !rules_.back().body.empty();
  }

  // The lowest node with all of the body. kNowhere if the rule can never apply.
  uint32_t node_of(const Rule &rule) {
    uint32_t node = kNowhere;
    const auto is_never_true = [&](uint32_t atom) { return atoms_[atom].node == kNowhere; };
    if (std::any_of(rule.body.begin(), rule.body.end(), is_never_true)) return kNowhere;
    for (uint32_t atom : rule.body) node = tree_.joined(node, atoms_[atom].node);
    return node;
  }

  void put(uint32_t rule, uint32_t node) {
    rules_[rule].node = node;
    placed_.push_back(rule);
    for (uint32_t atom : rules_[rule].body)
      atoms_[atom].last_user = std::max(atoms_[atom].last_user, node);
  }

  // Atoms that are heads of one rule share a node, which lies above all that they follow from.
  bool place(uint32_t first, size_t depth) {
    if (first < inputs_.size() || atoms_[first].progress == Atom::kPlaced) return true;
    if (atoms_[first].progress == Atom::kOpen || depth > effort::kDeepestChoice) return false;
    control_.check();
    std::vector<uint32_t> group{first}, makers;
    atoms_[first].progress = Atom::kOpen;
    for (size_t i = 0; i < group.size(); i++) {
      for (uint32_t rule : atoms_[group[i]].makers) {
        if (rules_[rule].heads[0] == group[i]) makers.push_back(rule);
        for (uint32_t head : rules_[rule].heads) {
          if (std::exchange(atoms_[head].progress, Atom::kOpen) == Atom::kNew)
            group.push_back(head);
        }
      }
    }
    for (uint32_t rule : makers) {
      for (uint32_t atom : rules_[rule].body) {
        if (!place(atom, depth + 1)) return false;
      }
    }
    uint32_t node = kNowhere;
    for (uint32_t rule : makers) node = tree_.joined(node, node_of(rules_[rule]));
    for (uint32_t rule : makers) {
      if (node_of(rules_[rule]) != kNowhere) put(rule, node);
    }
    for (uint32_t atom : group) {
      atoms_[atom].node = node;
      atoms_[atom].progress = Atom::kPlaced;
    }
    return true;
  }

  bool place_rules() {
    for (uint32_t atom = 0; atom < atoms_.size(); atom++) {
      if (!place(atom, 0)) return false;
    }
    for (uint32_t rule = 0; rule < rules_.size(); rule++) {
      const uint32_t node = rules_[rule].heads.empty() ? node_of(rules_[rule]) : kNowhere;
      if (node != kNowhere) put(rule, node);
    }
    return true;
  }

  // Atoms whose values leave no rule with two heads. The most frequent head is taken first.
  std::vector<uint32_t> choices_of(const Part &part) const {
    std::vector<uint32_t> chosen;
    while (chosen.size() <= effort::kMostChoices) {
      std::map<uint32_t, size_t> counts;
      for (uint32_t rule : part.rules) {
        const std::vector<uint32_t> open = not_among(chosen, rules_[rule].heads);
        for (uint32_t head : open.size() > 1 ? Span<uint32_t>(open) : Span<uint32_t>())
          counts[head]++;
      }
      if (counts.empty()) break;
      const auto by_count = [](const auto &a, const auto &b) { return a.second < b.second; };
      chosen.push_back(std::max_element(counts.rbegin(), counts.rend(), by_count)->first);
    }
    return chosen;
  }

  static std::vector<uint32_t> not_among(Span<uint32_t> taken, Span<uint32_t> atoms) {
    std::vector<uint32_t> left;
    std::copy_if(atoms.begin(), atoms.end(), std::back_inserter(left), [&](uint32_t atom) {
      return std::find(taken.begin(), taken.end(), atom) == taken.end();
    });
    return left;
  }

  // The rules have been placed in an order in which one pass will do. It returns the conflicts.
  uint64_t propagate(const Part &part, Span<uint32_t> chosen, Span<uint32_t> targets,
                     uint32_t choice) {
    for (uint32_t atom : part.own) atoms_[atom].is_true *= atom < inputs_.size();
    for (size_t i = 0; i < chosen.size(); i++)
      atoms_[chosen[i]].is_true = 0 - uint64_t{choice >> i & 1};
    uint64_t conflicts = 0;
    for (size_t i = 0; i < part.rules.size(); i++) {
      const Rule &rule = rules_[part.rules[i]];
      uint64_t applies = ~uint64_t{0};
      for (uint32_t atom : rule.body) applies &= atoms_[atom].is_true;
      for (uint32_t head : rule.heads) applies &= ~atoms_[head].is_true;
      (targets[i] == kNowhere ? conflicts : atoms_[targets[i]].is_true) |= applies;
    }
    return conflicts;
  }

  void set(const Part &child, Span<State> states, bool is_in_all_lanes) {
    for (size_t i = 0; i < child.passed.size(); i++) {
      uint64_t &is_true = atoms_[child.passed[i]].is_true = 0;
      for (size_t lane = 0; lane < states.size(); lane++)
        is_true |= uint64_t{states[lane].values[i]} << lane;
      if (is_in_all_lanes) is_true = 0 - is_true;
    }
  }

  bool tabulate(uint32_t node) {
    Part &part = parts_[node];
    // An input is the left child of its own node.
    const bool is_leaf = node < inputs_.size();
    const Part input{{}, {}, {node}, {{{false}, 0, 0}, {{true}, 1, 1}}, {}};
    const Part nothing{{}, {}, {}, {{{}, 0, 0}}, {}};
    const Part &left = is_leaf ? input : parts_[tree_[node].left];
    const Part &right = is_leaf ? nothing : parts_[tree_[node].right];
    for (Span<uint32_t> atoms : {Span<uint32_t>(is_leaf ? nothing.passed : left.passed),
                                 Span<uint32_t>(right.passed), Span<uint32_t>(part.own)}) {
      std::copy_if(atoms.begin(), atoms.end(), std::back_inserter(part.passed),
                   [&](uint32_t atom) { return atoms_[atom].last_user > node; });
    }
    const std::vector<uint32_t> chosen = choices_of(part);
    const size_t rows = left.states.size(), columns = right.states.size();
    const uint64_t work =
        rows * (columns * (part.passed.size() + 1) + (columns / 64 + 1) * part.rules.size())
        << chosen.size();
    if (chosen.size() > effort::kMostChoices || work > work_left_) return false;
    work_left_ -= work;
    std::vector<uint32_t> targets;  // beside the rules: the head that is not chosen
    for (uint32_t rule : part.rules) {
      const std::vector<uint32_t> open = not_among(chosen, rules_[rule].heads);
      targets.push_back(open.empty() ? kNowhere : open[0]);
    }
    for (size_t first = 0; first < columns; first += 64) {
      const Span<State> lanes(&right.states[first], std::min<size_t>(64, columns - first));
      set(right, lanes, false);
      for (const State &row : left.states) {
        control_.check();
        set(left, {&row, 1}, true);
        uint64_t is_first = ~uint64_t{0};  // where no choice has been possible yet
        for (uint32_t choice = 0; choice < 1u << chosen.size(); choice++) {
          const uint64_t conflicts = propagate(part, chosen, targets, choice);
          for (size_t lane = 0; lane < lanes.size(); lane++) {
            if (!(conflicts >> lane & 1)) reach(part, lane, row, lanes[lane], is_first >> lane & 1);
          }
          is_first &= conflicts;
        }
        for (size_t lane = 0; lane < lanes.size(); lane++) {
          if (is_first >> lane & 1)
            fewest_rejected_ = std::min(fewest_rejected_, row.fewest + lanes[lane].fewest);
        }
        if (part.states.size() > effort::kMostPartialSums) return false;
      }
    }
    return true;
  }

  void reach(Part &part, size_t lane, const State &left, const State &right, bool is_first) {
    values_.clear();
    for (uint32_t atom : part.passed) values_.push_back(atoms_[atom].is_true >> lane & 1);
    const auto [entry, is_new] = part.places.try_emplace(values_, part.states.size());
    if (is_new) part.states.push_back({values_});
    State &state = part.states[entry->second];
    state.most = std::max(state.most, left.most + right.most);
    if (is_first) state.fewest = std::min(state.fewest, left.fewest + right.fewest);
  }

  const Span<Lit> inputs_;
  Control &control_;
  Reservation account_;
  uint64_t work_left_;
  std::unordered_map<Level, uint32_t> atom_by_level_;
  std::vector<Atom> atoms_;  // the inputs come first, and so do their nodes
  std::vector<Rule> rules_;
  std::vector<uint32_t> placed_;  // the rules that can apply
  GrowingTree tree_;
  std::vector<Part> parts_;  // by node
  std::vector<bool> values_;
  int64_t fewest_rejected_ = kMany;
};

}  // namespace

std::optional<CountsAllowed> read_with_choices(const Formula &formula, Span<Index> clauses,
                                               Span<Lit> inputs, Span<Lit> selectors,
                                               Control &control) {
  if (inputs.empty()) return std::nullopt;
  return ChoiceReader(inputs, clauses.size(), control).run(formula, clauses, selectors);
}

}  // namespace pz
