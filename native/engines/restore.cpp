// Walks a trail backwards to turn a model of the residual into a model of the input. Diagrams are
// evaluated, never listed. A trail may come from a file, so every number in it is checked first.
#include <unordered_set>

#include "engines/engines.hpp"
#include "engines/trail.hpp"

namespace pz {
namespace {

struct Step {
  StepKind kind;
  Span<int32_t> literals;  // the clause, or the variables to choose
  uint32_t a = 0, b = 0;
  Span<int32_t> nodes;

  const int32_t *node(uint32_t place) const { return &nodes[4 * size_t(place - 2)]; }
};

void require(bool condition) {
  if (!condition) throw BadInput("the reconstruction steps are damaged");
}

class StepReader {
 public:
  StepReader(Span<int32_t> trail, int32_t variables)
      : next_(trail.begin()), end_(trail.end()), variables_(variables) {}

  bool at_end() const { return next_ == end_; }

  Step read() {
    const int32_t kind = take(1)[0];
    require(kind >= kClauseStep && kind <= kSearchStep);
    Step step{StepKind(kind), take(kind == kCofactorStep ? 1 : count()), 0, 0, {}};
    for (int32_t literal : step.literals) {
      require(literal && literal <= variables_ &&
              literal >= (kind == kClauseStep ? -variables_ : 1));
    }
    if (kind == kClauseStep) {
      require(!step.literals.empty());
      return step;
    }
    step.a = uint32_t(count());
    if (kind == kSearchStep) step.b = uint32_t(count());
    const size_t nodes = count();
    step.nodes = take(4 * nodes);
    require(step.a < nodes + 2 && step.b < nodes + 2);
    for (uint32_t place = 2; place < nodes + 2; place++) {
      const int32_t *node = step.node(place);
      require(node[0] > 0 && node[0] <= variables_ && node[3] >= 0);
      for (int i = 1; i <= (kind == kSearchStep ? 2 : 3); i++) require(uint32_t(node[i]) < place);
    }
    return step;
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

  void undo(const Step &step) {
    if (step.kind == kSearchStep) return search(step);
    const int32_t first = step.literals[0];
    if (step.kind == kCofactorStep) return set(evaluate(step) ? -first : first);
    if (!satisfies(step.literals)) set(first);
  }

 private:
  bool evaluate(const Step &step) const {
    std::vector<bool> results{true, false};
    for (const int32_t *node = step.nodes.begin(); node != step.nodes.end(); node += 4) {
      results.push_back(results[size_t(node[holds(node[0]) ? 2 : 1])] && results[size_t(node[3])]);
    }
    return results[step.a];
  }

  // Depth first through both BDDs at once; a pair that was entered before has failed.
  void search(const Step &step) {
    struct Frame {
      uint32_t a, b;
      int32_t literal;  // the choice that led here
      int tried;
    };
    for (int32_t variable : step.literals) open_[size_t(variable)] = true;
    const auto level = [&](uint32_t at) { return at < 2 ? INT64_MAX : step.node(at)[3]; };
    std::unordered_set<uint64_t> entered;
    std::vector<Frame> path{{step.a, step.b, 0, 0}};
    while (!path.empty() && (path.back().a != kTrue || path.back().b != kTrue)) {
      const Frame at = path.back();
      if (at.a == kFalse || at.b == kFalse || at.tried == 2 ||
          (at.tried == 0 && !entered.insert(uint64_t(at.a) << 32 | at.b).second)) {
        path.pop_back();
        continue;
      }
      const bool high = path.back().tried++ == 1;
      const int64_t top = std::min(level(at.a), level(at.b));
      const int32_t variable = step.node(level(at.a) == top ? at.a : at.b)[0];
      if (!open_[size_t(variable)] && holds(variable) != high) continue;
      const auto child = [&](uint32_t place) {
        return level(place) == top ? uint32_t(step.node(place)[1 + high]) : place;
      };
      path.push_back({child(at.a), child(at.b), high ? variable : -variable, 0});
    }
    require(!path.empty());
    for (size_t i = 1; i < path.size(); i++) set(path[i].literal);
    for (int32_t variable : step.literals) open_[size_t(variable)] = false;
  }

  std::vector<bool> values_, open_;
};

}  // namespace

pz_status restore(Context &context) {
  const pz_task &task = context.task;
  // The residual may have variables of its own, above those of the input.
  int32_t highest = int32_t(task.bound);
  for (int32_t literal : view(task.formula.literals))
    highest = std::max(highest, std::abs(literal));
  Model model(highest);
  for (int32_t literal : view(task.second)) {
    if (literal >= -highest && literal <= highest) model.set(literal);
  }

  int64_t falsified = -1;
  for_each_clause(task.formula, [&](size_t i, Span<int32_t> clause) {
    if (falsified < 0 && !model.satisfies(clause)) falsified = int64_t(i);
  });
  context.out.numbers = {falsified};
  if (falsified >= 0) return PZ_DONE;

  std::vector<Step> steps;
  for (StepReader reader(view(task.first), int32_t(task.bound)); !reader.at_end();) {
    steps.push_back(reader.read());
  }
  for (size_t i = steps.size(); i-- > 0;) model.undo(steps[i]);
  context.out.literals.reserve(size_t(task.bound));
  for (int64_t variable = 1; variable <= task.bound; variable++) {
    context.out.literals.push_back(int32_t(model.holds(int32_t(variable)) ? variable : -variable));
  }
  return PZ_DONE;
}

}  // namespace pz
