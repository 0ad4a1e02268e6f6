// A clause stays a clause. Any other inequality becomes a BDD, and all BDDs have one order. A sum
// is taken in BDDs too, or in binary numbers where it gives a clause and that is shorter.
#include "verifier/steps_proof.hpp"

#include <algorithm>
#include <cmath>
#include <deque>

#include "verifier/addition.hpp"
#include "verifier/binary_sum.hpp"
#include "verifier/origin.hpp"
#include "verifier/sweeps.hpp"

namespace pz {
namespace {

bool is_a_sum(const Step &step) { return step.rule == PZ_SUM || step.rule == PZ_ROUNDING; }

// The order of the variables, and what the proof takes in that order.
class Layout {
 public:
  Layout(Steps &its_steps, Premises &its_premises, Control &control)
      : steps(its_steps), premises(its_premises), control_(control), origins_(steps.premises) {
    for (size_t i = 0; i < steps.premises; i++) {
      if (!steps[i].support.empty() && !premises.is_given(steps[i]))
        origins_[i].emplace(steps[i], premises, control);
    }
    choose_order();
  }

  const Origin *origin(size_t i) const {
    return i < steps.premises && origins_[i] ? &*origins_[i] : nullptr;
  }
  bool has_own_order(size_t i) const { return origin(i) && origin(i)->needs_own_order(); }

  // Over the places.
  Linear placed(const Constraint &inequality, int64_t factor = 1) const {
    Linear linear = linear_of(inequality, factor, 0);
    for (Term &term : linear.terms) term.level = places->find(premises.numbering.name(term.level));
    linear.sort();
    return linear;
  }

  std::vector<Linear> summands_of(const Step &step) const {
    std::vector<Linear> all;
    for (const Summand &summand : step.sum)
      all.push_back(placed(steps[summand.constraint], summand.factor));
    return all;
  }

  std::vector<Level> kept_by(const Step &step) const {
    std::vector<Level> kept;
    for (const Term &term : placed(step.result).terms) kept.push_back(term.level);
    return kept;
  }

  double binary_cost_of(const Step &step) const {
    return step.result.is_clause() ? cost_in_binary(summands_of(step)) : INFINITY;
  }

  double cost_of(const Step &step) const {
    const double by_sweeps = plan_sweeps(summands_of(step), kept_by(step), control_).cost;
    return std::min(by_sweeps, binary_cost_of(step));
  }

  double cost_of_premise(size_t i) const {
    const double nodes = nodes_of(placed(steps[i]));
    if (!has_own_order(i)) return nodes * (origin(i) ? origin(i)->cost_per_node() : 1);
    double passed = 0;
    std::vector<Level> below;
    for (Lit lit : origins_[i]->literals) {
      const Level place = places->find(premises.numbering.name(level_of(lit)));
      const auto at = std::lower_bound(below.begin(), below.end(), place);
      passed += double(below.end() - at);
      below.insert(at, place);
    }
    return nodes * (origin(i)->cost_per_node() + 3 * passed / double(steps[i].size()));
  }

  Steps &steps;
  Premises &premises;
  std::optional<Numbering> places;

 private:
  void take_order(Span<Level> first) {
    const std::vector<int32_t> names = premises.numbering.named(first);
    places.emplace(premises.numbering.names(), names);
  }

  // The sum with the most terms has its way.
  void choose_order() {
    take_order({});
    const Step *largest = nullptr;
    int64_t most = 0;
    for (const Step &step : steps.steps) {
      int64_t terms = 0;
      for (const Summand &summand : step.sum) terms += steps[summand.constraint].size();
      if (is_a_sum(step) && terms > most) {
        most = terms;
        largest = &step;
      }
    }
    if (!largest) return;
    std::vector<Linear> summands;
    for (const auto &[i, factor] : largest->sum) {
      Linear &linear = summands.emplace_back(linear_of(steps[i], factor, 0));
      if (!has_own_order(i)) continue;
      const Linear sorted = linear;
      for (size_t at = 0; at < sorted.terms.size(); at++) {
        const Term wanted{level_of(origins_[i]->literals[at]), 0};
        linear.terms[at] = *std::lower_bound(sorted.terms.begin(), sorted.terms.end(), wanted);
      }
    }
    const auto orders = likely_orders(summands, control_);
    std::vector<double> costs;
    for (const std::vector<Level> &order : orders) {
      take_order(order);
      double &cost = costs.emplace_back(cost_of(*largest));
      for (size_t i = 0; i < steps.premises; i++) cost += has_own_order(i) ? cost_of_premise(i) : 0;
    }
    take_order(orders[size_t(std::min_element(costs.begin(), costs.end()) - costs.begin())]);
  }

  Control &control_;
  std::vector<std::optional<Origin>> origins_;
};

class StepWriter {
 public:
  StepWriter(const Layout &layout, Context &context)
      : layout_(layout),
        steps_(layout.steps),
        premises_(layout.premises),
        places_(*layout.places),
        context_(context),
        lines_(*context.proof),
        thresholds_(lines_, context.control),
        scripts_(lines_),
        forms_(steps_.size()) {}

  void run() {
    std::vector<size_t> last_use(steps_.size());
    for (size_t i = steps_.premises; i < steps_.size(); i++) {
      for (const Summand &summand : step(i).sum) last_use[summand.constraint] = i;
    }
    for (size_t i = steps_.premises; i < steps_.size() && !context_.proof->is_refuted(); i++) {
      context_.control.check();
      write(i);
      for (const Summand &summand : step(i).sum) {
        Forms &forms = forms_[summand.constraint];
        if (last_use[summand.constraint] != i) continue;
        if (forms.clause) lines_.forget(*forms.clause);
        if (forms.bdd) thresholds_.forget(*forms.bdd);
        forms = {};
      }
    }
  }

 private:
  struct Forms {
    std::optional<Line> clause;
    std::optional<ThresholdBdd> bdd;
  };

  const Step &step(size_t i) const { return steps_.steps[i - steps_.premises]; }

  std::vector<Name> names_of(Span<Lit> literals) const {
    std::vector<Name> names;
    for (Lit lit : literals) names.push_back(premises_.name(lit));
    return names;
  }

  ThresholdBdd make(const Linear &linear, const Numbering &order) {
    std::vector<Thresholds::Weighted> terms;
    int64_t need = linear.bound;
    for (const Term &term : linear.terms) {
      terms.push_back({order.name(term.level) * (term.factor < 0 ? -1 : 1), std::abs(term.factor)});
      need -= std::min<int64_t>(term.factor, 0);
    }
    return thresholds_.make(terms, need);
  }

  const Line &clause(size_t i) {
    Forms &forms = forms_[i];
    if (forms.clause) return *forms.clause;
    if (i >= steps_.premises || layout_.origin(i))
      return forms.clause.emplace(thresholds_.clause_of(bdd(i), names_of(steps_[i].literals)));
    return forms.clause.emplace(premises_.clause(steps_[i], &lines_));
  }

  const ThresholdBdd &bdd(size_t i) {
    if (forms_[i].bdd) return *forms_[i].bdd;
    if (layout_.origin(i)) return forms_[i].bdd.emplace(encoded(i));
    ThresholdBdd made = make(layout_.placed(steps_[i]), places_);
    if (steps_[i].is_clause()) {
      thresholds_.hold_by_clause(made, clause(i));
    } else if (steps_[i].bound) {
      require_sound(steps_[i].lets_one_be_false());
      thresholds_.hold_by_clashes(made, [&](Name a, Name b) {
        const Lit both[] = {premises_.numbering.internal(int32_t(-a)),
                            premises_.numbering.internal(int32_t(-b))};
        return premises_.refuted({both, 2}, &lines_);
      });
    }
    return forms_[i].bdd.emplace(std::move(made));
  }

  ThresholdBdd encoded(size_t i) {
    std::vector<int32_t> variables;
    for (Lit lit : layout_.origin(i)->literals)
      variables.push_back(premises_.numbering.name(level_of(lit)));
    if (!layout_.has_own_order(i)) {
      std::sort(variables.begin(), variables.end(),
                [&](int32_t a, int32_t b) { return places_.find(a) < places_.find(b); });
    }
    const Numbering order(variables, variables);
    Linear linear = linear_of(steps_[i], 1, 0);
    for (Term &term : linear.terms) term.level = order.find(premises_.numbering.name(term.level));
    linear.sort();
    ThresholdBdd made = make(linear, order);
    layout_.origin(i)->establish(made, thresholds_, variables, context_);
    return layout_.has_own_order(i) ? reordered(thresholds_, places_, made) : made;
  }

  Line implied(size_t i, Span<Lit> literals) {
    if (!steps_[i].is_clause()) return thresholds_.clause_of(bdd(i), names_of(literals));
    const Line &own = clause(i);
    return {own.id, own.literals};
  }

  void write(size_t i) {
    if (is_a_sum(step(i))) return add_up(i);
    if (step(i).rule == PZ_CLIQUE) return join_clique(i);
    step(i).rule == PZ_LIFTING ? lift(i) : propagate(i);
  }

  void lift(size_t i) {
    const Cases cases = steps_.cases_of(step(i));
    std::vector<Line> implications;
    for (size_t at = 0; at < cases.witnesses.size(); at++) {
      const Lit both[] = {cases.literal, cases.forced.literals[at]};
      implications.push_back(implied(cases.witnesses[at], {both, 2}));
    }
    const ThresholdBdd &first = bdd(step(i).sum[0].constraint);
    ThresholdBdd forced = make(layout_.placed(cases.forced), places_),
                 made = make(layout_.placed(step(i).result), places_);
    hold_by_lifting(thresholds_, places_, first, {premises_.name(cases.literal), cases.weight},
                    forced, implications, made);
    thresholds_.forget(forced);
    lines_.forget(implications);
    forms_[i].bdd = std::move(made);
  }

  void propagate(size_t i) {
    std::vector<Line> hints;
    for (const Use &use : steps_.uses_in(step(i)))
      hints.push_back(implied(use.inequality, use.clause));
    forms_[i].clause = lines_.prove(names_of(step(i).result.literals)).by(hints).done();
    lines_.forget(hints);
  }

  void join_clique(size_t i) {
    std::map<Lit, std::vector<uint32_t>> holders;
    for (const Summand &summand : step(i).sum) {
      for (Lit lit : steps_[summand.constraint].literals)
        holders[lit].push_back(summand.constraint);
    }
    ThresholdBdd made = make(layout_.placed(step(i).result), places_);
    thresholds_.hold_by_clashes(made, [&](Name a, Name b) {
      const Lit both[] = {premises_.numbering.internal(int32_t(a)),
                          premises_.numbering.internal(int32_t(b))};
      const std::vector<uint32_t> &own = holders[both[0]], &other = holders[both[1]];
      return implied(*std::find_first_of(own.begin(), own.end(), other.begin(), other.end()),
                     {both, 2});
    });
    forms_[i].bdd = std::move(made);
  }

  void add_up(size_t i) {
    const Step &own = step(i);
    std::vector<Linear> summands = layout_.summands_of(own);
    const std::vector<Level> kept = layout_.kept_by(own);
    Sweeps plan = plan_sweeps(summands, kept, context_.control);
    if (layout_.binary_cost_of(own) < plan.cost) return add_up_in_binary(i, summands);
    if (plan.parts.empty()) plan.parts = {{0}};
    Adder adder(std::move(summands), 0, kept);
    std::deque<ThresholdBdd> made;
    const auto multiple = [&](uint32_t part) {
      if (part >= own.sum.size()) return Multiple{&made[part - own.sum.size()], 1};
      return Multiple{&bdd(own.sum[part].constraint), own.sum[part].factor};
    };
    for (const std::vector<uint32_t> &members : plan.parts) {
      const bool is_last = &members == &plan.parts.back();
      std::vector<Multiple> all;
      for (uint32_t member : members) all.push_back(multiple(member));
      made.push_back(make(is_last ? layout_.placed(own.result) : adder.add(members), places_));
      hold_by_adding(thresholds_, places_, all[0], {all.data() + 1, all.size() - 1}, made.back(),
                     is_last && own.rule == PZ_ROUNDING ? own.divisor : 1);
      if (context_.proof->is_refuted()) return;
      for (uint32_t member : members) {
        adder.forget(member);
        if (member >= own.sum.size()) thresholds_.forget(made[member - own.sum.size()]);
      }
    }
    if (!own.result.is_clause()) return void(forms_[i].bdd = std::move(made.back()));
    forms_[i].clause = thresholds_.clause_of(made.back(), names_of(own.result.literals));
    thresholds_.forget(made.back());
  }

  void add_up_in_binary(size_t i, const std::vector<Linear> &summands) {
    std::vector<Multiple> all;
    for (const Summand &summand : step(i).sum)
      all.push_back({&bdd(summand.constraint), summand.factor});
    if (context_.proof->is_refuted()) return;
    forms_[i].clause = clause_in_binary(thresholds_, scripts_, places_, summands, all,
                                        names_of(step(i).result.literals));
  }

  const Layout &layout_;
  Steps &steps_;
  Premises &premises_;
  const Numbering &places_;
  Context &context_;
  Lines lines_;
  Thresholds thresholds_;
  Scripts scripts_;
  std::vector<Forms> forms_;
};

}  // namespace

double cost_of_proof(Steps &steps, Premises &premises, Context &context, double most) {
  const Layout layout(steps, premises, context.control);
  double cost = 0;
  for (size_t i = 0; i < steps.premises; i++) cost += layout.cost_of_premise(i);
  for (size_t i = 0; i < steps.steps.size() && cost <= most; i++) {
    const Step &step = steps.steps[i];
    cost += is_a_sum(step) ? layout.cost_of(step) : double(step.sum.size());
    if (step.rule == PZ_LIFTING) cost += nodes_of(layout.placed(step.result));
  }
  return cost;
}

void write_proof_of(Steps &steps, Premises &premises, Context &context) {
  StepWriter(Layout(steps, premises, context.control), context).run();
}

}  // namespace pz
