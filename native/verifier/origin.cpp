#include "verifier/origin.hpp"

#include <unordered_set>

#include "verifier/effort.hpp"

namespace pz {

Origin::Origin(const Constraint &inequality, Premises &premises, Control &control)
    : inequality_(inequality), premises_(premises) {
  if (is_our_encoding(false, control) || is_our_encoding(true, control)) {
    for (size_t i : diagram_->order) literals.push_back(inequality.literals[i]);
    return;
  }
  diagram_.reset();
  projection_ = plan_projection(premises.formula, inequality.support, inequality.literals, control);
  require_sound(projection_.has_value());
  literals = projection_->inputs;
}

bool Origin::is_our_encoding(bool is_roomy, Control &control) {
  std::vector<int32_t> names;
  std::vector<int64_t> digits;
  std::unordered_set<Level> inputs;
  for (Lit lit : inequality_.literals) {
    digits.push_back(inequality_.weight(names.size()));
    names.push_back(premises_.numbering.external(lit));
    inputs.insert(level_of(lit));
  }
  digits.push_back(inequality_.bound);
  int32_t before_fresh = INT32_MAX;
  for (Index index : inequality_.support) {
    for (Lit lit : premises_.formula[index]) {
      if (!inputs.count(level_of(lit)))
        before_fresh = std::min(before_fresh, premises_.numbering.name(level_of(lit)) - 1);
    }
  }
  if (before_fresh > INT32_MAX / 2) before_fresh = 0;  // no clause will match that has one
  diagram_ = diagram_of(names, digits, is_roomy, before_fresh, control);
  bool is_same = diagram_ && diagram_->clauses.sizes.size() == inequality_.support.size();
  if (!is_same) return false;
  for_each_clause(diagram_->clauses.lent(), [&](size_t i, Span<int32_t> clause) {
    const Span<Lit> given = premises_.formula[inequality_.support[i]];
    const auto is_in_clause = [&](Lit lit) {
      return std::count(clause.begin(), clause.end(), premises_.name(lit));
    };
    is_same &=
        given.size() == clause.size() && std::all_of(given.begin(), given.end(), is_in_clause);
  });
  return is_same && diagram_->root != EncodedDiagram::kNever;
}

bool Origin::needs_own_order() const {
  return diagram_ || std::min(inequality_.bound, inequality_.slack()) > effort::kWideEncoding;
}

double Origin::cost_per_node() const { return diagram_ ? 2 : effort::kLemmasPerProjectedNode; }

void Origin::establish(ThresholdBdd &bdd, Thresholds &thresholds, std::vector<int32_t> order,
                       Context &context) const {
  for (Index index : inequality_.support) premises_.is_used[index] = true;
  ProvedBdd source;
  if (diagram_) {
    const auto fork_of = [](size_t node) {
      return uint32_t(node + 2) ^ (node >= EncodedDiagram::kNever);
    };
    for (const EncodedDiagram::Node &node : diagram_->nodes) {
      ProvedBdd::Fork fork{node.name ? node.name : kYes, std::abs(node.literal)};
      for (bool is_true : {false, true}) {
        const bool side = is_true == (node.literal > 0);
        fork.children[side] = fork_of(node.children[is_true]);
        if (node.clauses[is_true] != EncodedDiagram::kNever)
          fork.downs[side] = premises_.line(inequality_.support[node.clauses[is_true]]);
      }
      source.forks.push_back(std::move(fork));
    }
    source.root = fork_of(diagram_->root);
    return thresholds.hold_by_bdd(bdd, source);
  }
  for (int32_t variable : projection_->variables(premises_.numbering)) order.push_back(variable);
  const Numbering levels(order, order);
  Bdds bdds(context, levels);
  const Root root = project(*projection_, premises_.formula, premises_.numbering, bdds);
  std::unordered_map<Ref, uint32_t> places{{kTrue, 0}, {kFalse, 1}};
  const auto copy = [&](const auto &itself, Ref ref) -> uint32_t {
    if (const auto found = places.find(ref); found != places.end()) return found->second;
    const Node node = bdds.manager[ref];
    const uint32_t low = itself(itself, node.pos), high = itself(itself, node.neg);
    source.forks.push_back({bdds.lemmas->name(ref),
                            levels.name(node.level),
                            {low, high},
                            {bdds.lemmas->fall(ref, false), bdds.lemmas->fall(ref, true)}});
    return places[ref] = uint32_t(source.forks.size() - 1);
  };
  source.root = copy(copy, root);
  if (!is_sink(root))
    source.holds.id = bdds.lemmas->unit(root),
    source.holds.literals.push_back(bdds.lemmas->variable(root));
  thresholds.hold_by_bdd(bdd, source);
  bdds.lemmas->forget_all();
}

}  // namespace pz
