#include "circuits/functions.hpp"

#include "circuits/levels.hpp"
#include "engines/algebra.hpp"
#include "gates/meter.hpp"

namespace pz {
namespace {

// The clauses that the route needs, as a formula for the algebra.
struct Cone {
  Cone(const Circuit &circuit, const Route &route, const Numbering &numbering, pz_input_order order)
      : uses(2 * size_t(circuit.levels)), places(circuit.clauses.size()) {
    Meter meter(circuit.control);
    const auto add = [&](uint32_t c, Level output) {
      meter.spend(1);
      places[c] = uint32_t(clauses.sizes.size());
      clauses.add(numbering, circuit.clauses[c], circuit.ids[c]);
      for (Lit lit : circuit.clauses[c]) uses[lit] += level_of(lit) != output;
    };
    for (const Route::Stage &stage : route.stages) add(stage.constraint, kNoLevel);
    for (size_t i = route.gates.size(); i-- > 0;) {
      const Gate &gate = circuit.gates[route.gates[i]];
      for (Lit lit : {gate.output, negated(gate.output)}) {
        if (!uses[lit]) continue;
        for (uint32_t c : consequences(circuit, lit)) add(c, level_of(lit));
      }
      levels.push_back(numbering.name(level_of(gate.output)));
    }
    for (Level level : order_inputs(circuit, route, order)) levels.push_back(numbering.name(level));
    task.formula = clauses.lent();
    task.levels = {levels.data(), levels.size()};
  }

  // The clauses of its gate that say what a literal implies.
  static Indices consequences(const Circuit &circuit, Lit lit) {
    Indices found;
    for (uint32_t c : circuit.clauses_of(circuit.gate_at(level_of(lit)))) {
      const Span<Lit> clause = circuit.clauses[c];
      if (std::count(clause.begin(), clause.end(), negated(lit))) found.push_back(c);
    }
    return found;
  }

  std::vector<uint32_t> uses;    // by literal: the clauses that have yet to take its function
  std::vector<uint32_t> places;  // of the circuit's clauses among these
  Clauses clauses;
  std::vector<int32_t> levels;
  pz_eliminate_task task{};
};

class Functions {
 public:
  Functions(Context &context, const pz_circuit_task &task, const Circuit &circuit,
            const Numbering &numbering)
      : task_(task),
        circuit_(circuit),
        numbering_(numbering),
        account_(context.control, 64 * size_t(circuit.levels) + 32 * circuit.clauses.entries()),
        route_(circuit, true),
        cone_(circuit, route_, numbering, task.order),
        job_(context, cone_.task),
        algebra_(job_, effort::kRoomyForOne),
        true_(algebra_.manager.hold(kTrue)),
        implications_(cone_.uses.size(), true_) {}

  Answer run() {
    Root all = true_;
    std::vector<Root> waiting;
    for (size_t i = 0, built = 0; i < route_.stages.size(); i++) {
      const Route::Stage &stage = route_.stages[i];
      for (; built < stage.gates; built++) build(circuit_.gates[route_.gates[built]]);
      algebra_.manager.begin_step();
      waiting.push_back(over_inputs({stage.constraint}, kNoLevel));
      if (waiting.back() == kFalse) return {};
      // Conjunctions are put off, as they tend to grow and one constraint alone may be false.
      if (i + 1 != route_.leading && i + 1 != route_.stages.size()) continue;
      for (; !waiting.empty() && all != kFalse; waiting.pop_back()) {
        algebra_.manager.begin_step();
        all = algebra_.conjoin(all, waiting.back());
      }
      if (all == kFalse) return {};
    }
    return task_.counts ? count(all) : first_solution(all);
  }

 private:
  Level in_diagram(Level level) const { return algebra_.numbering.find(numbering_.name(level)); }

  void build(const Gate &gate) {
    algebra_.manager.begin_step();
    const Level output = level_of(gate.output);
    for (Lit lit : {gate.output, negated(gate.output)}) {
      if (cone_.uses[lit])
        implications_[lit] = over_inputs(Cone::consequences(circuit_, lit), output);
    }
    const Level level = in_diagram(output);
    if (level == kNoLevel) return;
    const Ref high = implications_[gate.output], low = implications_[negated(gate.output)];
    algebra_.reporter.describe_conjunction(high, low, high != kTrue ? high : low);
    algebra_.reporter.send({&level, 1}, {unread_literals_, unread_clauses_});
  }

  // The conjunction of the clauses, with functions in the place of all gates but the output.
  Root over_inputs(Indices clauses, Level output) {
    std::vector<std::pair<Level, Lit>> gates;
    for (uint32_t &c : clauses) {
      for (Lit lit : circuit_.clauses[c]) {
        if (level_of(lit) == output || circuit_.is_input(level_of(lit))) continue;
        gates.emplace_back(in_diagram(level_of(lit)), lit);
      }
      unread_clauses_--;
      unread_literals_ -= circuit_.clauses[c].size();
      c = cone_.places[c];
    }
    Root result = algebra_.conjunction(std::move(clauses));
    // The lowest first, which leaves the levels above it alone.
    std::sort(gates.begin(), gates.end(), std::greater<>());
    for (size_t i = 0; i < gates.size();) {
      const Level level = gates[i].first;
      Root both_signs = true_;
      for (; i < gates.size() && gates[i].first == level; i++) {
        const Lit lit = gates[i].second;
        if (!i || gates[i - 1] != gates[i])
          both_signs = algebra_.conjoin(both_signs, implications_[lit]);
        if (--cone_.uses[lit] == 0) implications_[lit] = true_;
      }
      result = algebra_.and_exists(result, both_signs, {&level, 1});
    }
    return result;
  }

  Answer first_solution(Ref ref) const {
    Answer answer{true, {}, {}};
    while (ref != kTrue) {
      const Node &node = algebra_.store()[ref];
      const bool high = node.pos == kFalse;
      if (high) answer.true_inputs.push_back(numbering_.find(algebra_.numbering.name(node.level)));
      ref = high ? node.neg : node.pos;
    }
    return answer;
  }

  Answer count(Root all) {
    const std::vector<bool> shown = numbering_.flags(view(task_.shown));
    std::vector<bool> counted(algebra_.numbering.size());
    std::vector<Level> hidden;
    size_t absent = 0;
    for (Level input : route_.inputs) {
      if (const Level level = in_diagram(input); level == kNoLevel) {
        absent += shown[input];
      } else if (!(counted[level] = shown[input])) {
        hidden.push_back(level);
      }
    }
    algebra_.manager.begin_step();
    if (!hidden.empty()) all = algebra_.and_exists(all, true_, hidden);
    algebra_.walk.visit(all);
    Answer answer{true, {}, {}};
    answer.solutions.add(algebra_.walk.models(all, counted), absent);
    return answer;
  }

  const pz_circuit_task &task_;
  const Circuit &circuit_;
  const Numbering &numbering_;
  const Reservation account_;
  const Route route_;
  Cone cone_;
  Elimination job_;
  Algebra algebra_;
  const Root true_;
  std::vector<Root> implications_;  // by literal
  size_t unread_clauses_ = cone_.clauses.sizes.size();
  size_t unread_literals_ = cone_.clauses.literals.size();
};

}  // namespace

Answer build_functions(Context &context, const pz_circuit_task &task, const Circuit &circuit,
                       const Numbering &numbering) {
  return Functions(context, task, circuit, numbering).run();
}

}  // namespace pz
