#include "constraints/recovery.hpp"

#include <algorithm>
#include <map>

#include "constraints/effort.hpp"
#include "constraints/functions.hpp"
#include "constraints/runs.hpp"
#include "constraints/weights.hpp"
#include "decoding/adders.hpp"
#include "decoding/automaton.hpp"
#include "decoding/choices.hpp"
#include "decoding/layers.hpp"
#include "decoding/projection.hpp"
#include "decoding/selectors.hpp"

namespace pz {
namespace {

class Recovery final : public RunReader {
 public:
  // What one run says, or half of that if it is an equation. A run that was left for lack of work
  // has no constraint.
  struct Found {
    size_t clauses;
    std::optional<Constraint> constraint;
    std::vector<int32_t> automaton;  // if it needs weights
  };

  Recovery(Context &context, const pz_recover_task &task)
      : numbering(view(task.formula.literals)),
        formula(task.formula, numbering, nullptr, context.control),
        context_(context),
        account_(context.control),
        work_left_(task.work) {
    for (Constraint &each : read_constraints(task.earlier, &numbering, formula.size())) {
      require_sound(!each.support.empty());
      earlier_[each.support[0]].push_back(std::move(each));
    }
  }

  bool read_quickly(ClauseRun run) override {
    return as_before(run) ||
           (has_inputs(run, effort::kFewestRunInputs) &&
            (as_horn(run) || as_adders(run) || as_layers(run) || with_choices(run)));
  }
  bool read_slowly(ClauseRun run) override {
    is_out_of_work_ = false;
    return as_before(run) || (has_inputs(run, effort::kFewestInputs) && by_projection(run));
  }
  bool is_out_of_work() const override { return is_out_of_work_; }
  void note_unread(size_t clauses) override { found.push_back({clauses, {}, {}}); }
  size_t mark() const override { return found.size(); }
  bool is_exact_since(size_t mark) const override {
    return std::all_of(found.begin() + long(mark), found.end(),
                       [](const Found &each) { return each.constraint->is_exact; });
  }
  bool needs_weights_since(size_t mark) const override {
    return std::any_of(found.begin() + long(mark), found.end(),
                       [](const Found &each) { return !each.automaton.empty(); });
  }
  void take_back(size_t mark) override { found.resize(mark); }

  const Numbering numbering;
  const Formula formula;
  std::vector<Found> found;

 private:
  // Moves the run's selectors out of its inputs, and says whether enough inputs are left.
  bool has_inputs(ClauseRun &run, size_t fewest) {
    selectors_ = selectors_among(negations(run.inputs), formula, run.clauses);
    for (Lit lit : selectors_)
      run.inputs.erase(std::find(run.inputs.begin(), run.inputs.end(), negated(lit)));
    return run.inputs.size() >= fewest;
  }

  bool as_before(const ClauseRun &run) {
    const size_t before = found.size();
    for (const Constraint &each : earlier_[run.clauses[0]]) {
      if (each.support == run.clauses && each.literals.size() == run.inputs.size())
        found.push_back({run.clauses.size(), each, {}});
    }
    return found.size() > before;
  }

  // Each clause must be a rule for the bound or for its opposite. Most circuits soon fail this.
  bool has_only_rules(const ClauseRun &run, bool counts_negated) const {
    const auto by_level = [](Lit a, Lit b) { return level_of(a) < level_of(b); };
    return std::all_of(run.clauses.begin(), run.clauses.end(), [&](Index i) {
      size_t heads[2] = {};  // an input would be one too many
      for (Lit lit : formula[i]) {
        if (std::count(selectors_.begin(), selectors_.end(), lit)) continue;
        const auto at = std::lower_bound(run.inputs.begin(), run.inputs.end(), lit, by_level);
        if (at != run.inputs.end() && level_of(*at) == level_of(lit)) {
          heads[lit == *at] += 2;
        } else {
          heads[is_negative(lit) == counts_negated]++;
        }
      }
      return std::min(heads[0], heads[1]) <= 1;
    });
  }

  bool as_horn(const ClauseRun &run) {
    const auto read_with = [&](Span<Lit> inputs, bool counts_negated) {
      auto reading =
          read_as_horn(formula, run.clauses, inputs, selectors_, counts_negated, context_.control);
      return reading && reading->is_faithful ? reading : std::nullopt;
    };
    const auto uses_all = [](const std::vector<bool> &flags) {
      return std::find(flags.begin(), flags.end(), false) == flags.end();
    };
    std::optional<HornReading> forwards[2];
    for (bool counts_negated : {false, true}) {
      if (!has_only_rules(run, counts_negated)) continue;
      const auto &reading = forwards[counts_negated] = read_with(run.inputs, counts_negated);
      if (reading && uses_all(reading->is_used))
        return keep(reading->automaton, run.inputs, run, true);
    }
    // The two halves of an equation.
    const std::vector<Lit> others = negations(run.inputs);
    for (bool counts_negated : {false, true}) {
      const auto &first = forwards[counts_negated];
      auto second = first ? read_with(others, !counts_negated) : std::nullopt;
      size_t uses[2][2] = {};
      for (size_t i = 0; second && i < run.clauses.size(); i++)
        uses[first->is_used[i]][second->is_used[i]]++;
      if (!second || uses[0][0] ||
          4 * std::min(uses[0][1], uses[1][0]) < std::max(uses[0][1], uses[1][0]))
        continue;
      if (!keep(first->automaton, run.inputs, run, false)) continue;
      if (keep(second->automaton, others, run, false)) return true;
      found.pop_back();
    }
    return false;
  }

  bool as_adders(const ClauseRun &run) {
    Constraints bounds =
        read_as_adders(formula, run.clauses, run.inputs, selectors_, context_.control);
    for (Constraint &bound : bounds) keep(std::move(bound), run);
    return !bounds.empty();
  }

  bool as_layers(const ClauseRun &run) {
    if (!has_only_rules(run, false)) return false;
    auto bound = read_as_layers(formula, run.clauses, run.inputs, selectors_, context_.control);
    if (bound) keep(std::move(*bound), run);
    return bound.has_value();
  }

  bool with_choices(const ClauseRun &run) {
    if (has_only_rules(run, false)) return false;
    const auto allowed =
        read_with_choices(formula, run.clauses, run.inputs, selectors_, context_.control);
    if (!allowed || !allowed->is_exact || size_t(allowed->most) == run.inputs.size()) return false;
    Constraint bound = at_most(allowed->most, run.inputs);
    bound.is_exact = true;
    keep(std::move(bound), run);
    return true;
  }

  bool by_projection(const ClauseRun &run) {
    const uint64_t planning = effort::kWorkPerPlannedClause * run.clauses.size();
    is_out_of_work_ = work_left_ <= planning;
    if (is_out_of_work_) return false;
    work_left_ -= planning;
    std::vector<Lit> shown = run.inputs;
    shown.insert(shown.end(), selectors_.begin(), selectors_.end());
    const auto projection = plan_projection(formula, run.clauses, shown, context_.control);
    if (!projection) return false;
    const std::vector<int32_t> variables = projection->variables(numbering);
    const Numbering levels(variables, variables);
    Bdds bdds(context_, levels);
    bdds.manager.begin_step(work_left_);
    const size_t before = found.size();
    try {
      const Root root = project(*projection, formula, numbering, bdds);
      keep_function(bdds, root, projection->inputs, run);
    } catch (const Stop &stop) {
      if (stop.status != PZ_OUT_OF_WORK) throw;
      is_out_of_work_ = true;
    }
    work_left_ -= std::min(work_left_, bdds.manager.team.work());
    return found.size() > before;
  }

  void keep_function(Bdds &bdds, const Root &root, Span<Lit> order, const ClauseRun &run) {
    if (is_sink(root)) return;
    if (const auto chain = as_bound(bdds.manager, root, order, selectors_)) {
      keep(chain->automaton, chain->inputs, run, true);
    } else {
      for (Constraint &half : as_equation(bdds, root, order, selectors_))
        keep(std::move(half), run);
    }
  }

  // The inputs come first, and then the selectors. False if it rejects all or nothing.
  bool keep(const Automaton &automaton, Span<Lit> inputs, const ClauseRun &run, bool is_exact) {
    const std::vector<int64_t> ones(inputs.size(), 1);
    const int64_t most = Weighing(automaton, ones, true, context_.control).heaviest();
    const int64_t least_rejected = -Weighing(automaton, ones, false, context_.control).heaviest();
    if (most == Weighing::kNone || least_rejected == -Weighing::kNone) return false;
    Constraint constraint = at_most(most, inputs);
    constraint.is_exact = is_exact;
    keep(std::move(constraint), run,
         least_rejected > most ? std::vector<int32_t>() : automaton.written());
    return true;
  }

  void keep(Constraint constraint, const ClauseRun &run, std::vector<int32_t> automaton = {}) {
    constraint.support = run.clauses;
    add_selectors(constraint, selectors_);
    account_.resize(bytes_ += 8 * (automaton.size() + run.clauses.size()) + 200);
    found.push_back({run.clauses.size(), std::move(constraint), std::move(automaton)});
  }

  Context &context_;
  Reservation account_;
  size_t bytes_ = 0;
  uint64_t work_left_;
  bool is_out_of_work_ = false;  // for the last run
  std::vector<Lit> selectors_;
  std::map<Index, Constraints> earlier_;  // by their first clause
};

}  // namespace

pz_status recover(Context &context, const pz_recover_task &task, pz_recover_result &result) {
  Recovery recovery(context, task);
  Outside outside{Index(task.first_stated), Index(task.end_of_stated),
                  std::vector<bool>(recovery.numbering.size())};
  for (int32_t variable : view(task.used)) {
    if (const Level level = recovery.numbering.find(variable); level != kNoLevel)
      outside.is_used[level] = true;
  }
  read_runs(recovery.formula, outside, context.control, recovery);
  std::vector<bool> is_open(recovery.formula.size());
  for (Index i = 0; i < is_open.size(); i++) is_open[i] = !outside.has(i);
  for (const Recovery::Found &each : recovery.found) {
    for (Index i : each.constraint ? each.constraint->support : Span<Index>()) is_open[i] = false;
  }
  read_runs_by_lifetimes(recovery.formula, is_open, outside.is_used, context.control, recovery);
  Constraints described, unweighed;
  Clauses automata;
  for (Recovery::Found &each : recovery.found) {
    result.unread_clauses += each.constraint ? 0 : each.clauses;
    if (each.constraint)
      (each.automaton.empty() ? described : unweighed).push_back(std::move(*each.constraint));
    if (!each.automaton.empty()) automata.add(std::exchange(each.automaton, {}), 0);
  }
  result.clauses = recovery.formula.size();
  result.found = give(described, context.outputs, &recovery.numbering);
  result.unweighed = give(unweighed, context.outputs, &recovery.numbering);
  result.automata = context.outputs.give(std::move(automata));
  return PZ_DONE;
}

pz_status weigh(Context &context, const pz_weigh_task &task, pz_weigh_result &result) {
  const Automaton automaton = Automaton::read(view(task.automaton));
  require_sound(task.weights.size == automaton.inputs && std::abs(task.most) <= kHeaviest);
  int64_t total = 0;
  for (int64_t weight : view(task.weights)) {
    require_sound(weight >= 0 && weight <= kHeaviest - total);
    total += weight;
  }
  const Weighing accepted(automaton, view(task.weights), true, context.control),
      rejected(automaton, view(task.weights), false, context.control);
  Clauses too_heavy, too_light;
  if (task.wants_choices) {
    for (const auto &choice : accepted.choices_over(task.most)) too_heavy.add(choice, 0);
    for (const auto &choice : rejected.choices_over(-task.least)) too_light.add(choice, 0);
  }
  result = {accepted.heaviest(), -rejected.heaviest(), context.outputs.give(std::move(too_heavy)),
            context.outputs.give(std::move(too_light))};
  return PZ_DONE;
}

pz_status read_weights(Context &context, const pz_read_weights_task &task,
                       pz_read_weights_result &result) {
  const Automaton automaton = Automaton::read(view(task.automaton));
  result.weights = context.outputs.give(weights_in_tables(automaton, context.control));
  return PZ_DONE;
}

}  // namespace pz
