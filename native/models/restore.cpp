// Walks a trail backwards to turn a model of the residual into a model of the input. Diagrams are
// evaluated, never listed. A trail may come from a file, so every number in it is checked first.
#include "models/restore.hpp"

#include <unordered_set>

#include "models/trail.hpp"

namespace pz {
namespace {

// In a step, 0 and 1 are the sinks, the step's own nodes count from 2, and shared ones back from
// -1.
struct Step {
  StepKind kind;
  Span<int32_t> literals;  // the clause, or the variables to choose
  int32_t a = 0, b = 0;
  Span<int32_t> nodes;
  size_t shared = 0;  // how many shared nodes come before it

  const int32_t *node(int32_t place) const { return &nodes[4 * size_t(place - 2)]; }
};

using SharedNodes = std::vector<const int32_t *>;

void require(bool condition) {
  if (!condition) throw BadInput("the reconstruction steps are damaged");
}

class StepReader {
 public:
  StepReader(Span<int32_t> trail, int32_t variables)
      : next_(trail.begin()), end_(trail.end()), variables_(variables) {}

  bool at_end() const { return next_ == end_; }

  void read(std::vector<Step> &steps, SharedNodes &shared) {
    const int32_t kind = take(1)[0];
    require(kind >= kClauseStep && kind <= kSharedStep);
    const auto require_child = [&](int32_t child, size_t own_nodes) {
      require(child >= -int64_t(shared.size()) && child < int64_t(own_nodes) + 2);
    };
    if (kind == kSharedStep) {
      for (size_t left = count(); left; left--) {
        const int32_t *node = take(4).begin();
        require(node[0] > 0 && node[0] <= variables_);
        for (int i = 1; i <= 3; i++) require_child(node[i], 0);
        shared.push_back(node);
      }
      return;
    }
    Step step{StepKind(kind), take(kind == kCofactorStep ? 1 : count()), 0, 0, {}, shared.size()};
    for (int32_t literal : step.literals) {
      require(literal && literal <= variables_ &&
              literal >= (kind == kClauseStep ? -variables_ : 1));
    }
    if (kind == kClauseStep) {
      require(!step.literals.empty());
      return steps.push_back(step);
    }
    step.a = take(1)[0];
    if (kind == kSearchStep) step.b = take(1)[0];
    const size_t nodes = count();
    step.nodes = take(4 * nodes);
    for (int32_t root : {step.a, step.b}) require_child(root, nodes);
    for (size_t before = 0; before < nodes; before++) {
      const int32_t *node = &step.nodes[4 * before];
      require(node[0] > 0 && node[0] <= variables_ && (kind != kSearchStep || node[3] >= 0));
      for (int i = 1; i <= (kind == kSearchStep ? 2 : 3); i++) require_child(node[i], before);
    }
    steps.push_back(step);
  }

 private:
  Span<int32_t> take(size_t size) {
    require(size <= size_t(end_ - next_));
    next_ += size;
    return {next_ - size, size};
  }
  size_t count() {
    const int32_t value = take(1)[0];
    require(value >= 0);
    return size_t(value);
  }

  const int32_t *next_;
  const int32_t *const end_;
  const int32_t variables_;
};

class Model {
 public:
  explicit Model(int32_t variables) : values_(size_t(variables) + 1), open_(values_.size()) {}

  void set(int32_t literal) { values_[size_t(std::abs(literal))] = literal > 0; }
  bool holds(int32_t literal) const { return values_[size_t(std::abs(literal))] == (literal > 0); }
  bool satisfies(Span<int32_t> clause) const {
    return std::any_of(clause.begin(), clause.end(), [&](int32_t l) { return holds(l); });
  }

  void undo(Span<int32_t> trail, int32_t variables) {
    std::vector<Step> steps;
    for (StepReader reader(trail, variables); !reader.at_end();) reader.read(steps, shared_);
    verdicts_.assign(shared_.size(), kUnknown);
    for (size_t i = steps.size(); i-- > 0;) undo(steps[i]);
  }

 private:
  static constexpr int8_t kUnknown = -1, kHolds = kTrue, kFails = kFalse;

  void undo(const Step &step) {
    if (step.kind == kSearchStep) return search(step);
    const int32_t first = step.literals[0];
    if (step.kind == kCofactorStep) return set(evaluate(step) ? -first : first);
    if (!satisfies(step.literals)) set(first);
  }

  // A shared node's variables have their final values, so it stands for a sink from here on.
  int32_t settled(const Step &step, int32_t place) {
    if (place >= 0) return place;
    const size_t wanted = step.shared - size_t(-int64_t(place));
    for (pending_.assign(1, wanted); !pending_.empty();) {
      const size_t at = pending_.back();
      const int32_t *node = shared_[at];
      int8_t verdict = verdicts_[at] == kUnknown ? kHolds : verdicts_[at];
      for (int32_t child : {node[holds(node[0]) ? 2 : 1], node[3]}) {
        if (verdict != kHolds || verdicts_[at] != kUnknown) break;
        const size_t below = at - size_t(-int64_t(child));
        verdict = child < 0 ? verdicts_[below] : int8_t(child);
        if (verdict == kUnknown) pending_.push_back(below);
      }
      verdicts_[at] = verdict;
      if (verdict != kUnknown) pending_.pop_back();
    }
    return verdicts_[wanted];
  }

  bool evaluate(const Step &step) {
    std::vector<bool> results{true, false};
    const auto result = [&](int32_t place) -> bool {
      return results[size_t(settled(step, place))];
    };
    for (const int32_t *node = step.nodes.begin(); node != step.nodes.end(); node += 4) {
      results.push_back(result(node[holds(node[0]) ? 2 : 1]) && result(node[3]));
    }
    return result(step.a);
  }

  // Depth first through both BDDs at once; a pair that was entered before has failed.
  void search(const Step &step) {
    struct Frame {
      int32_t a, b;
      int32_t literal;  // the choice that led here
      int tried;
    };
    for (int32_t variable : step.literals) open_[size_t(variable)] = true;
    const auto level = [&](int32_t at) { return at < 2 ? INT64_MAX : step.node(at)[3]; };
    std::unordered_set<uint64_t> entered;
    std::vector<Frame> path{{settled(step, step.a), settled(step, step.b), 0, 0}};
    while (!path.empty() && (path.back().a != kHolds || path.back().b != kHolds)) {
      const Frame at = path.back();
      if (at.a == kFails || at.b == kFails || at.tried == 2 ||
          (at.tried == 0 && !entered.insert(uint64_t(at.a) << 32 | uint32_t(at.b)).second)) {
        path.pop_back();
        continue;
      }
      const bool high = path.back().tried++ == 1;
      const int64_t top = std::min(level(at.a), level(at.b));
      const int32_t variable = step.node(level(at.a) == top ? at.a : at.b)[0];
      if (!open_[size_t(variable)] && holds(variable) != high) continue;
      const auto child = [&](int32_t place) {
        return level(place) == top ? settled(step, step.node(place)[1 + high]) : place;
      };
      path.push_back({child(at.a), child(at.b), high ? variable : -variable, 0});
    }
    require(!path.empty());
    for (size_t i = 1; i < path.size(); i++) set(path[i].literal);
    for (int32_t variable : step.literals) open_[size_t(variable)] = false;
  }

  std::vector<bool> values_, open_;
  SharedNodes shared_;
  std::vector<int8_t> verdicts_;  // of the shared nodes
  std::vector<size_t> pending_;
};

}  // namespace

pz_status restore(Context &context, const pz_restore_task &task, pz_restore_result &result) {
  // The residual may have variables of its own, above those of the input.
  int32_t highest = task.variables;
  for (int32_t literal : view(task.residual.literals))
    highest = std::max(highest, std::abs(literal));
  Model model(highest);
  for (int32_t literal : view(task.model)) {
    if (literal >= -highest && literal <= highest) model.set(literal);
  }
  for_each_clause(task.residual, [&](size_t i, Span<int32_t> clause) {
    if (!result.false_clause && !model.satisfies(clause)) result.false_clause = int64_t(i + 1);
  });
  if (result.false_clause) return PZ_DONE;

  model.undo(view(task.trail), task.variables);
  std::vector<int32_t> literals(size_t(task.variables));
  for (int32_t below = 0; below < task.variables; below++) {
    literals[size_t(below)] = model.holds(below + 1) ? below + 1 : -below - 1;
  }
  result.model = context.outputs.give(std::move(literals));
  return PZ_DONE;
}

}  // namespace pz
