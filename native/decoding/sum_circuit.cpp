#include "decoding/sum_circuit.hpp"

#include <algorithm>
#include <map>
#include <unordered_map>
#include <utility>

#include "decoding/effort.hpp"
#include "decoding/tree.hpp"

namespace pz {
namespace {

class Tabulator {
 public:
  Tabulator(const Formula &formula, const Integers &integers, uint64_t &work, Control &control)
      : formula_(formula), integers_(integers), work_(work), control_(control), account_(control) {}

  std::optional<SumCircuit> run(Span<Index> clauses) {
    for (Index i : clauses) {
      if (formula_[i].empty() || !is_gate(formula_, integers_, level_of(formula_[i].end()[-1])))
        return std::nullopt;
      wires_[level_of(formula_[i].end()[-1])].clauses.push_back(i);
    }
    for (Index i : clauses) {
      for (Lit lit : formula_[i]) note_input(level_of(lit));
    }
    if (!place_gates()) return std::nullopt;
    for (uint32_t node = 0; node < parts_.size(); node++) {
      if (!(node < circuit_.leaves.size() ? list_values(node) : tabulate(node)))
        return std::nullopt;
    }
    return std::move(circuit_);
  }

 private:
  static constexpr uint32_t kNowhere = GrowingTree::kNowhere;

  struct Wire {
    std::vector<Index> clauses;  // none for an input
    uint32_t node = kNowhere, last_user = 0;
    uint64_t is[2] = {};  // where it is true and where false, among 64 states of a right child
  };
  struct Part {
    std::vector<Wire *> own, passed;
    std::vector<uint64_t> states;  // a bit for each wire that is passed on
  };

  void note_input(Level level) {
    Wire &wire = wires_[level];
    if (!wire.clauses.empty() || wire.node != kNowhere) return;
    const uint32_t integer = integers_.function(level).integer;
    const auto [entry, is_new] = leaf_of_.try_emplace(integer, uint32_t(parts_.size()));
    const bool is_plain = integer == Integers::kNone;
    wire.node = is_plain ? uint32_t(parts_.size()) : entry->second;
    if (!is_new && !is_plain) return;
    circuit_.leaves.push_back({integer, level, is_plain ? 2 : integers_.all()[integer].values()});
    circuit_.nodes.push_back({0, 0, uint32_t(circuit_.leaves.back().values), {}});
    parts_.emplace_back();
    tree_.add();
  }

  uint32_t joined(uint32_t a, uint32_t b) {
    const uint32_t node = tree_.joined(a, b);
    if (node == parts_.size()) {
      parts_.emplace_back();
      circuit_.nodes.push_back({tree_[node].left, tree_[node].right, 0, {}});
    }
    return node;
  }

  // Each gate goes to the lowest node that has all its operands. It needs a node with a table.
  bool place_gates() {
    for (auto &[level, wire] : wires_) {
      control_.check();
      const auto for_each_operand = [&, &clauses = wire.clauses](auto visit) {
        for (Index i : clauses) {
          for (size_t at = 0; at + 1 < formula_[i].size(); at++)
            visit(wires_.at(level_of(formula_[i][at])));
        }
      };
      uint32_t node = wire.node;
      for_each_operand([&](Wire &operand) { node = joined(node, operand.node); });
      if (node == kNowhere || (!wire.clauses.empty() && node < circuit_.leaves.size()))
        return false;
      for_each_operand(
          [&](Wire &operand) { operand.last_user = std::max(operand.last_user, node); });
      parts_[wire.node = node].own.push_back(&wire);
      levels_[&wire] = level;
    }
    return tree_.has_one_root();
  }

  bool list_values(uint32_t node) {
    Part &part = parts_[node];
    const SumCircuit::Leaf &leaf = circuit_.leaves[node];
    part.passed = part.own;
    part.states.resize(leaf.values);
    for (size_t bit = 0; bit < std::min(part.passed.size(), effort::kMostWires); bit++) {
      const Integers::Values &values = integers_.function(levels_[part.passed[bit]]).values;
      for (size_t value = 0; value < leaf.values; value++) {
        const bool is_true = leaf.integer == Integers::kNone ? value : values[value];
        part.states[value] |= uint64_t{is_true} << bit;
      }
    }
    return part.passed.size() <= effort::kMostWires;
  }

  using Clause = std::vector<std::pair<Wire *, bool>>;  // each literal's wire, and its negation

  // Unit propagation, for 64 entries at once. It returns where that meets a conflict. Nothing if it
  // leaves a gate open anywhere else, as either value might then be the one that is accepted.
  static std::optional<uint64_t> evaluate(Span<Wire *> gates, Span<Clause> clauses,
                                          uint64_t wanted) {
    for (Wire *gate : gates) gate->is[0] = gate->is[1] = 0;
    uint64_t rejected = 0;
    for (uint64_t changed = wanted; changed & wanted & ~rejected;) {
      changed = 0;
      for (const Clause &clause : clauses) {
        uint64_t some = 0, several = 0;  // of its literals are not false
        for (const auto &[wire, is_negated] : clause) {
          several |= some & ~wire->is[!is_negated];
          some |= ~wire->is[!is_negated];
        }
        rejected |= ~some;
        for (const auto &[wire, is_negated] : clause) {
          const uint64_t forced = ~(several | wire->is[0] | wire->is[1]);
          wire->is[is_negated] |= forced;
          changed |= forced;
        }
      }
    }
    const auto is_open = [&](const Wire *gate) {
      return wanted & ~(rejected | gate->is[0] | gate->is[1]);
    };
    return std::any_of(gates.begin(), gates.end(), is_open) ? std::nullopt
                                                            : std::optional(rejected);
  }

  static void set(Wire *wire, uint64_t is_true) {
    wire->is[0] = is_true;
    wire->is[1] = ~is_true;
  }

  bool tabulate(uint32_t place) {
    Part &part = parts_[place];
    SumCircuit::Node &node = circuit_.nodes[place];
    const Part &left = parts_[node.left], &right = parts_[node.right];
    for (const std::vector<Wire *> *wires :
         {&left.passed, &right.passed, &std::as_const(part).own}) {
      std::copy_if(wires->begin(), wires->end(), std::back_inserter(part.passed),
                   [&](const Wire *wire) { return wire->last_user > place; });
    }
    const size_t columns = right.states.size(), entries = left.states.size() * columns;
    if (part.passed.size() > effort::kMostWires) return false;
    std::vector<Clause> clauses;
    for (const Wire *gate : part.own) {
      for (Index i : gate->clauses) {
        Clause &clause = clauses.emplace_back();
        for (Lit lit : formula_[i])
          clause.emplace_back(&wires_.at(level_of(lit)), is_negative(lit));
      }
    }
    const uint64_t work = entries * (1 + clauses.size() / effort::kClausesPerEntry);
    if (work > std::min(work_, effort::kMostEntriesOfSums / 4)) return false;
    work_ -= work;
    account_.resize(bytes_ += 4 * entries);
    node.table.resize(entries);
    std::vector<uint32_t> known(size_t{1} << part.passed.size(), kNowhere);
    for (size_t first = 0; first < columns; first += 64) {
      const size_t count = std::min<size_t>(64, columns - first);
      for (size_t bit = 0; bit < right.passed.size(); bit++) {
        uint64_t is_true = 0;
        for (size_t i = 0; i < count; i++) is_true |= (right.states[first + i] >> bit & 1) << i;
        set(right.passed[bit], is_true);
      }
      for (size_t row = 0; row < left.states.size(); row++) {
        control_.check();
        for (size_t bit = 0; bit < left.passed.size(); bit++)
          set(left.passed[bit], 0 - (left.states[row] >> bit & 1));
        const auto rejected = evaluate(part.own, clauses, ~uint64_t{0} >> (64 - count));
        if (!rejected || part.states.size() > effort::kMostPartialSums) return false;
        uint32_t states[64] = {};
        for (size_t bit = 0; bit < part.passed.size(); bit++) {
          const uint64_t is_true = part.passed[bit]->is[0];
          for (size_t i = 0; i < 64; i++) states[i] |= uint32_t(is_true >> i & 1) << bit;
        }
        for (size_t i = 0; i < count; i++) {
          uint32_t &entry = node.table[row * columns + first + i] = SumCircuit::kRejected;
          if (*rejected >> i & 1) continue;
          if (known[states[i]] == kNowhere) {
            known[states[i]] = uint32_t(part.states.size());
            part.states.push_back(states[i]);
          }
          entry = known[states[i]];
        }
      }
    }
    node.states = uint32_t(part.states.size());
    return true;
  }

  const Formula &formula_;
  const Integers &integers_;
  uint64_t &work_;
  Control &control_;
  Reservation account_;
  size_t bytes_ = 0;
  SumCircuit circuit_;
  GrowingTree tree_;
  std::map<Level, Wire> wires_;
  std::unordered_map<const Wire *, Level> levels_;
  std::unordered_map<uint32_t, uint32_t> leaf_of_;  // by integer
  std::vector<Part> parts_;                         // beside the nodes
};

}  // namespace

std::optional<SumCircuit> SumCircuit::of(const Formula &formula, const Integers &integers,
                                         Span<Index> clauses, uint64_t &work, Control &control) {
  return Tabulator(formula, integers, work, control).run(clauses);
}

int64_t SumCircuit::heaviest(const std::vector<std::vector<int64_t>> &weights) const {
  std::vector<std::vector<int64_t>> most = weights;  // by node and state
  for (size_t place = leaves.size(); place < nodes.size(); place++) {
    const Node &node = nodes[place];
    std::vector<int64_t> own(node.states, kNone);
    const uint32_t *entry = node.table.data();
    for (int64_t left : most[node.left]) {
      for (int64_t right : most[node.right]) {
        if (*entry != kRejected) own[*entry] = std::max(own[*entry], left + right);
        entry++;
      }
    }
    most.push_back(std::move(own));
  }
  return most.back().empty() ? kNone : *std::max_element(most.back().begin(), most.back().end());
}

bool is_gate(const Formula &formula, const Integers &integers, Level level) {
  bool has_sign[2] = {};
  for (Index i : integers.owned(level))
    has_sign[is_negative(formula[i].end()[-1])] |= formula[i].size() > 1;
  return has_sign[0] && has_sign[1] && integers.function(level).integer == Integers::kNone;
}

// The false literals must never weigh more than the slack.
bool follows_by_integers(const Constraint &inequality, const Formula &formula,
                         const Integers &integers, std::vector<Index> &grounds, Control &control) {
  if (inequality.relation != PZ_AT_LEAST || inequality.support.empty()) return false;
  uint64_t work = effort::kMostEntriesOfSums;
  const auto circuit = SumCircuit::of(formula, integers, inequality.support, work, control);
  if (!circuit) return false;
  std::vector<std::vector<int64_t>> weights;
  size_t placed = 0;
  for (const SumCircuit::Leaf &leaf : circuit->leaves) {
    const bool is_plain = leaf.integer == Integers::kNone;
    std::vector<int64_t> &own = weights.emplace_back(leaf.values);
    for (size_t i = 0; i < inequality.literals.size(); i++) {
      const Lit lit = inequality.literals[i];
      const Integers::Function &function = integers.function(level_of(lit));
      if (is_plain ? level_of(lit) != leaf.level : function.integer != leaf.integer) continue;
      placed++;
      for (size_t value = 0; value < leaf.values; value++) {
        const bool is_true = is_plain ? value : function.values[value];
        own[value] += is_true == is_negative(lit) ? inequality.weight(i) : 0;
      }
    }
    for (Index i : is_plain ? Span<Index>() : integers.all()[leaf.integer].grounds)
      grounds.push_back(i);
  }
  return placed == inequality.literals.size() && circuit->heaviest(weights) <= inequality.slack();
}

}  // namespace pz
