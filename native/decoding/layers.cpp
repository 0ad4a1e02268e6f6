#include "decoding/layers.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "decoding/automaton.hpp"
#include "decoding/effort.hpp"

namespace pz {
namespace {

// The clauses with a copy of each input wherever it turns up after a pause. A copy's name comes
// after those of all levels, and it counts if it is true.
struct Copied {
  std::vector<int32_t> literals, sizes;
  std::vector<size_t> originals;  // of the copies, as places among the inputs
  int32_t first_name = 1;
};

std::optional<Copied> copied(const Formula &formula, Span<Index> clauses, Span<Lit> inputs,
                             Span<Lit> selectors) {
  struct Use {
    size_t input, last_clause = 0;
    int32_t name = 0;
  };
  std::unordered_map<Level, Use> uses;
  for (size_t i = 0; i < inputs.size(); i++) uses[level_of(inputs[i])].input = i;
  Copied all;
  for (Index i : clauses) {
    for (Lit lit : formula[i])
      all.first_name = std::max(all.first_name, int32_t(level_of(lit)) + 2);
  }
  for (size_t i = 0; i < clauses.size(); i++) {
    const size_t before = all.literals.size();
    for (Lit lit : formula[clauses[i]]) {
      if (std::count(selectors.begin(), selectors.end(), lit)) continue;
      const auto found = uses.find(level_of(lit));
      if (found == uses.end()) {
        all.literals.push_back((int32_t(level_of(lit)) + 1) * (is_negative(lit) ? -1 : 1));
        continue;
      }
      Use &use = found->second;
      if (lit == inputs[use.input]) return std::nullopt;
      if (!use.name || i - use.last_clause > effort::kPauseBetweenLayers) {
        use.name = all.first_name + int32_t(all.originals.size());
        all.originals.push_back(use.input);
      }
      use.last_clause = i;
      all.literals.push_back(-use.name);
    }
    all.sizes.push_back(int32_t(all.literals.size() - before));
  }
  return all.originals.size() > inputs.size() ? std::optional(std::move(all)) : std::nullopt;
}

// A guess. Where two counters meet, a step of one is worth as much as a step of the other.
class Steps {
 public:
  Steps(const Automaton &automaton, Control &control) : weights(automaton.inputs, 1) {
    parts_.push_back({{0}, {}});
    for (size_t leaf = 0; leaf < automaton.inputs; leaf++) parts_.push_back({{0, 1}, {leaf}});
    for (size_t place = parts_.size(); place < automaton.nodes.size(); place++) {
      control.check();
      join(automaton.nodes[place]);
    }
  }

  std::vector<int64_t> weights;

 private:
  static constexpr int64_t kUnreached = INT64_MAX / 4, kLargest = int64_t{1} << 30;

  struct Part {
    std::vector<int64_t> least;  // weight that leads to each state
    std::vector<size_t> leaves;
  };

  // As a power of two. The first step may be short, as a constant has been added.
  static int64_t step_of(const Part &part) {
    if (part.least.size() < 2) return 0;
    const size_t to = std::min<size_t>(2, part.least.size() - 1);
    const int64_t step = part.least[to] - part.least[to - 1];
    return 0 < step && step <= kLargest ? int64_t{1} << std::lround(std::log2(double(step))) : 0;
  }

  void scale(Part &part, int64_t factor) {
    const auto is_heavy = [&](size_t leaf) { return weights[leaf] > kLargest / factor; };
    if (factor == 1 || std::any_of(part.leaves.begin(), part.leaves.end(), is_heavy)) return;
    for (size_t leaf : part.leaves) weights[leaf] *= factor;
    for (int64_t &least : part.least) least *= least == kUnreached ? 1 : factor;
  }

  void join(const Automaton::Node &node) {
    Part left = parts_[node.left], right = parts_[node.right];
    parts_[node.left].leaves = parts_[node.right].leaves = {};
    if (const int64_t a = step_of(left), b = step_of(right); a && b)
      a < b ? scale(left, b / a) : scale(right, a / b);
    Part &own = parts_.emplace_back(Part{std::vector(node.states, kUnreached), left.leaves});
    own.leaves.insert(own.leaves.end(), right.leaves.begin(), right.leaves.end());
    const uint32_t *entry = node.table.data();
    for (int64_t a : left.least) {
      for (int64_t b : right.least) {
        int64_t &least = own.least[*entry++];
        least = std::min(least, a + b);
      }
    }
    own.least.pop_back();  // that state rejects
  }

  std::vector<Part> parts_;  // by node
};

std::optional<Automaton> automaton_of(const Copied &all, Control &control) {
  const Numbering numbering(all.literals);
  const pz_formula listed{
      {all.literals.data(), all.literals.size()}, {all.sizes.data(), all.sizes.size()}, {}};
  const Formula formula(listed, numbering, nullptr, control);
  std::vector<Index> clauses(formula.size());
  std::iota(clauses.begin(), clauses.end(), 0);
  std::vector<Lit> copies;
  for (size_t i = 0; i < all.originals.size(); i++)
    copies.push_back(numbering.internal(all.first_name + int32_t(i)));
  auto reading = read_as_horn(formula, clauses, copies, {}, false, control);
  if (!reading || !reading->is_faithful ||
      std::count(reading->is_used.begin(), reading->is_used.end(), false))
    return std::nullopt;
  return std::move(reading->automaton);
}

}  // namespace

std::optional<Constraint> read_as_layers(const Formula &formula, Span<Index> clauses,
                                         Span<Lit> inputs, Span<Lit> selectors, Control &control) {
  const auto all = copied(formula, clauses, inputs, selectors);
  const auto automaton = all ? automaton_of(*all, control) : std::nullopt;
  if (!automaton) return std::nullopt;
  const std::vector<int64_t> weights = Steps(*automaton, control).weights;
  const int64_t heaviest = Weighing(*automaton, weights, true, control).heaviest();
  if (heaviest < 0 || -Weighing(*automaton, weights, false, control).heaviest() <= heaviest)
    return std::nullopt;
  Constraint inequality{PZ_AT_LEAST, negations(inputs), 0, {}, std::vector<int64_t>(inputs.size())};
  for (size_t i = 0; i < weights.size(); i++) inequality.weights[all->originals[i]] += weights[i];
  inequality.bound = inequality.total() - heaviest;
  inequality.is_exact = true;
  const bool is_usable = inequality.bound > 0 && inequality.total() <= kHeaviest / 2 &&
                         !std::count(inequality.weights.begin(), inequality.weights.end(), 0);
  return is_usable ? std::optional(std::move(inequality)) : std::nullopt;
}

}  // namespace pz
