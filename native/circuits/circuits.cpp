// The way of a circuit: its gates are recovered and merged, its constraints rewritten and probed,
// and a method finds the inputs that satisfy them. Each such assignment extends to one model.
#include "circuits/circuits.hpp"

#include <optional>

#include "circuits/constraints.hpp"
#include "circuits/cores.hpp"
#include "circuits/effort.hpp"
#include "circuits/functions.hpp"
#include "circuits/tables.hpp"
#include "elimination/elimination.hpp"
#include "formula/formula.hpp"
#include "gates/merging.hpp"
#include "gates/meter.hpp"
#include "gates/recovery.hpp"
#include "models/trail.hpp"

namespace pz {
namespace {

class CircuitJob {
 public:
  CircuitJob(Context &context, const pz_circuit_task &task)
      : context_(context),
        task_(task),
        numbering_(view(task.formula.literals)),
        shown_(numbering_.flags(view(task.shown))),
        circuit_(numbering_.size(), task.formula.literals.size, context.control) {
    const Formula formula(task.formula, numbering_, context.proof, context.control);
    for (size_t i = 0; i < formula.size(); i++) circuit_.add_clause(formula[i], formula.id(i));
    given_ = circuit_.clauses.size();
    recover_gates(circuit_);
  }

  pz_survey_result survey() {
    if (!is_circuit()) return {};
    pz_survey_result found{};
    found.is_decided = simplify().has_value();
    found.gates = int64_t(circuit_.gates.size());
    found.merged = int64_t(merged_.equalities);
    found.is_swept = merged_.is_complete;
    if (found.is_decided) return found;
    if (task_.counts && !inputs_tell_the_count()) return {};
    found.inputs = int64_t(route_->inputs.size());
    found.suits_tables =
        route_->inputs.size() <= effort::kMaxTableInputs || !find_cores(circuit_, *route_).empty();
    return found;
  }

  pz_status decide(Reached &out) {
    std::optional<Answer> answer = simplify();
    if (!answer) answer = run_method();
    if (!answer->is_satisfiable) return PZ_REFUTED;
    if (task_.counts) {
      out.models.add(answer->solutions, free_inputs());
    } else {
      record_model(answer->true_inputs, out);
    }
    return PZ_DONE;
  }

 private:
  std::optional<Answer> simplify() {
    Proof *const proof = context_.proof;
    merged_ = merge_gates(circuit_, effort::sweeping_at(task_.depth), numbering_, proof);
    rewrite_constraints(circuit_, numbering_, proof);
    if (refute_by_probing(circuit_, numbering_, proof)) return Answer{};
    recover_one_sided_gates(circuit_, shown_);
    route_.emplace(circuit_, false);
    if (task_.counts) return std::nullopt;
    const Answer lucky = try_random_inputs(circuit_, *route_);
    return lucky.is_satisfiable ? std::optional(lucky) : std::nullopt;
  }

  Answer run_method() {
    if (task_.method == PZ_MERGING || (task_.counts && !inputs_tell_the_count())) {
      throw Stop{PZ_GAVE_UP};
    }
    if (task_.method == PZ_FUNCTIONS || context_.proof) {
      return build_functions(context_, task_, circuit_, numbering_);
    }
    for (const std::vector<Level> &core : find_cores(circuit_, *route_)) {
      if (!try_all_inputs(context_, circuit_, *route_, core, false).is_satisfiable) return {};
    }
    const std::vector<Level> &all = route_->inputs;
    if (task_.counts &&
        !std::all_of(all.begin(), all.end(), [&](Level it) { return shown_[it]; })) {
      throw Stop{PZ_GAVE_UP};
    }
    return try_all_inputs(context_, circuit_, *route_, all, task_.counts);
  }

  bool is_circuit() const {
    if (circuit_.directed * effort::kVariablesPerGate >= circuit_.levels) return true;
    if (circuit_.directed < effort::kFewGates) return false;
    const std::vector<uint32_t> depths = circuit_.depths();
    return *std::max_element(depths.begin(), depths.end()) >= effort::kShallow &&
           circuit_.directed * effort::kVariablesPerGate >= circuit_.gates.size();
  }

  // Whether the shown inputs determine all that is shown.
  bool inputs_tell_the_count() const {
    std::vector<bool> is_determined = shown_;
    for (const Gate &gate : circuit_.gates) {
      const Span<Lit> inputs = circuit_.inputs_of(gate);
      const Level output = level_of(gate.output);
      is_determined[output] = std::all_of(inputs.begin(), inputs.end(),
                                          [&](Lit lit) { return is_determined[level_of(lit)]; });
      if (shown_[output] && !is_determined[output]) return false;
    }
    return true;
  }

  // The shown inputs that no constraint depends on.
  size_t free_inputs() const {
    size_t free = 0;
    for (Level level = 0; level < circuit_.levels; level++) {
      free += shown_[level] && circuit_.is_input(level);
    }
    for (Level input : route_->inputs) free -= shown_[input];
    return free;
  }

  void record_model(const std::vector<Level> &true_inputs, Reached &out) const {
    Meter meter(context_.control);
    std::vector<Word> values(circuit_.levels);
    const auto value = [&](Lit lit) { return signed_as(lit, values[level_of(lit)]); };
    for (Level input : true_inputs) values[input] = kAllRows;
    for (const Gate &gate : circuit_.gates) {
      meter.spend(1);
      values[level_of(gate.output)] = signed_as(gate.output, circuit_.evaluate(gate, value));
    }
    for (uint32_t c = 0; c < given_; c++) {
      if (std::none_of(circuit_.clauses[c].begin(), circuit_.clauses[c].end(), value)) {
        throw std::logic_error("a circuit's solution falsifies a clause");
      }
    }
    Trail trail(out.trail, numbering_, context_.control, SIZE_MAX);
    for (Level level = 0; level < circuit_.levels; level++) {
      const Lit lit = positive(level) + !values[level];
      trail.clause(lit, {&lit, 1});
    }
    out.eliminated = numbering_.names();
    out.has_residual = true;
  }

  Context &context_;
  const pz_circuit_task &task_;
  const Numbering numbering_;
  const std::vector<bool> shown_;
  Circuit circuit_;
  uint32_t given_ = 0;  // the clauses of the input come first
  Merged merged_;
  std::optional<Route> route_;
};

}  // namespace

pz_status survey_circuit(Context &context, const pz_circuit_task &task, pz_survey_result &result) {
  result = CircuitJob(context, task).survey();
  return PZ_DONE;
}

pz_status decide_circuit(Context &context, const pz_circuit_task &task,
                         pz_eliminate_result &result) {
  Reached out;
  const pz_status status = CircuitJob(context, task).decide(out);
  result = out.give_to(context.outputs);
  return status;
}

}  // namespace pz
