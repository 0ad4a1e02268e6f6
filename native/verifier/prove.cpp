#include "verifier/prove.hpp"

#include <algorithm>

#include "decoding/sum_circuit.hpp"
#include "elimination/elimination.hpp"
#include "models/trail.hpp"
#include "verifier/effort.hpp"
#include "verifier/entailment.hpp"
#include "verifier/grounds.hpp"
#include "verifier/matching.hpp"
#include "verifier/stated.hpp"
#include "verifier/steps_proof.hpp"
#include "verifier/summation.hpp"

namespace pz {
namespace {

class Prover {
 public:
  Prover(Context &context, const pz_prove_task &task)
      : context_(context),
        task_(task),
        premises_(context, task),
        argument_(Argument::read(task.argument, premises_.numbering, premises_.formula.size())) {}

  pz_status run() {
    if (argument_.model) return accept_model();
    if (auto matching = as_matching(argument_)) {
      refute_matching(std::move(*matching), premises_, context_);
      return refuted();
    }
    if (!argument_.modulus) return by_inequalities();
    check_sums();
    for (const Constraint &constraint : argument_.constraints)
      projections_.push_back(projection_for(constraint));
    if (context_.proof ? write_proof() : check_constraints()) return refuted();
    for (Index i = 0; i < premises_.formula.size(); i++)
      out.residual.add(premises_.numbering, premises_.formula[i], premises_.formula.id(i));
    out.has_residual = true;
    return PZ_DONE;
  }

  Reached out;

 private:
  pz_status accept_model() {
    std::vector<bool> is_true(2 * size_t(premises_.numbering.size()));
    Trail trail(out.trail, premises_.numbering, context_.control, SIZE_MAX);
    for (const Lit &lit : *argument_.model) {
      require_sound(!is_true[negated(lit)]);
      is_true[lit] = true;
      trail.clause(lit, {&lit, 1});
      out.eliminated.push_back(premises_.numbering.name(level_of(lit)));
    }
    for (Index i = 0; i < premises_.formula.size(); i++) {
      const Span<Lit> clause = premises_.formula[i];
      require_sound(
          std::any_of(clause.begin(), clause.end(), [&](Lit lit) { return is_true[lit]; }));
    }
    out.has_residual = true;
    return PZ_DONE;
  }

  pz_status by_inequalities() {
    require_sound(argument_.atoms.empty());
    Steps steps(argument_, premises_.numbering.size(), context_.control);
    if (context_.proof) {
      write_proof_of(steps, premises_, context_);
      return refuted();
    }
    if (task_.needs_proof && context_.setup.step_budget && !argument_.steps.empty()) {
      const double most = double(context_.setup.step_budget) / effort::kWorkPerLemma;
      if (cost_of_proof(steps, premises_, context_, most) > most) throw Stop{PZ_OUT_OF_WORK};
    }
    const StatedConstraints is_stated(task_.stated, premises_.numbering);
    Bdds shared(context_, premises_.numbering);
    for (const Constraint &premise : argument_.constraints) {
      if (premises_.is_given(premise) || is_stated(premise) ||
          follows_by_tables(premise, premises_.formula, context_.control) ||
          // A proof would take the BDD of these encodings, which must first be seen to fit.
          (!task_.needs_proof &&
           (follows_by_reading(premise, premises_.formula, context_.control) ||
            is_sum_of_integers(premise)))) {
        for (Index clause : premise.support) premises_.is_used[clause] = true;
      } else {
        check(premise, projection_for(premise), shared);
      }
    }
    return refuted();
  }

  bool is_sum_of_integers(const Constraint &premise) {
    if (premise.support.empty()) return false;
    const Formula &formula = premises_.formula;
    if (!integers_) {
      Prober prober(formula, premises_.numbering.size(), context_.control);
      integers_.emplace(formula, premises_.numbering.size(), prober, context_.control);
    }
    std::vector<Index> grounds;
    if (!follows_by_integers(premise, formula, *integers_, grounds, context_.control)) return false;
    for (Index clause : grounds) {
      require_sound(formula.id(clause));
      premises_.is_used[clause] = true;
    }
    return true;
  }

  std::optional<Projection> projection_for(const Constraint &constraint) const {
    if (constraint.support.empty()) return std::nullopt;
    auto projection = plan_projection(premises_.formula, constraint.support, constraint.literals,
                                      context_.control);
    require_sound(projection.has_value());
    return projection;
  }

  // Without a proof each BDD can have its own order.
  void check(const Constraint &constraint, const std::optional<Projection> &projection,
             Bdds &shared) {
    const std::vector<int32_t> variables =
        projection ? projection->variables(premises_.numbering) : std::vector<int32_t>();
    const Numbering levels(variables, variables);
    std::optional<Bdds> own;
    Grounds(premises_, projection ? own.emplace(context_, levels) : shared)
        .establish(constraint, projection, argument_.modulus);
  }

  static bool is_false(const Linear &equation) { return equation.terms.empty() && equation.bound; }

  void check_sums() {
    const int64_t modulus = argument_.modulus;
    require_sound(argument_.atoms.empty() && !argument_.sums.empty() && modulus != 1);
    for (const Constraint &constraint : argument_.constraints) {
      require_sound(constraint.relation == PZ_PARITY ? modulus == 2
                                                     : constraint.relation == PZ_EXACTLY);
    }
    for (const Sum &sum : argument_.sums) {
      size_t literals = 0;
      for (const Summand &summand : sum) {
        require_sound(summand.factor > 0 && summand.factor <= effort::kLargestFactor);
        literals += argument_.constraints[summand.constraint].literals.size();
      }
      require_sound(literals <= INT32_MAX);
      const Linear &total = totals_.emplace_back(total_of(argument_, sum));
      require_sound(is_false(total) ||
                    (modulus == 2 && !total.terms.empty() && total.terms.size() <= 2));
    }
  }

  // These two say whether the formula is refuted.
  bool check_constraints() {
    Bdds shared(context_, premises_.numbering);
    for (size_t i = 0; i < projections_.size(); i++)
      check(argument_.constraints[i], projections_[i], shared);
    for (const Linear &total : totals_) {
      if (is_false(total)) return true;
      list_fact(total, kTrue, shared);
    }
    return false;
  }

  bool write_proof() {
    std::vector<Summation> plans;
    for (const Sum &sum : argument_.sums) {
      std::vector<Linear> summands;
      for (const auto &[constraint, factor] : sum)
        summands.push_back(linear_of(argument_.constraints[constraint], factor, argument_.modulus));
      plans.push_back(plan_summation(summands, argument_.modulus, context_.control));
    }
    const std::vector<int32_t> variables = order_variables(plans);
    const Numbering levels(variables, variables);
    Bdds bdds(context_, levels);
    Grounds grounds(premises_, bdds);
    std::vector<Root> established;
    for (size_t i = 0; i < projections_.size(); i++)
      established.push_back(
          grounds.establish(argument_.constraints[i], projections_[i], argument_.modulus));
    for (size_t i = 0; i < plans.size(); i++) {
      const Root total = add_up(argument_.sums[i], plans[i], established, grounds, bdds);
      if (is_false(totals_[i])) return true;
      list_fact(totals_[i], total, bdds);
    }
    bdds.lemmas->forget_all();
    return false;
  }

  // The encoding that needs it most has its way; then the order that suits the longest sum.
  std::vector<int32_t> order_variables(const std::vector<Summation> &plans) const {
    std::vector<const Constraint *> wide;
    for (const Constraint &constraint : argument_.constraints) {
      if (!constraint.support.empty() &&
          std::min(constraint.bound, constraint.slack()) > effort::kWideEncoding)
        wide.push_back(&constraint);
    }
    const auto density = [&](const Constraint *constraint) {
      std::vector<Level> variables;
      for (Index clause : constraint->support) {
        for (Lit lit : premises_.formula[clause]) variables.push_back(level_of(lit));
      }
      std::sort(variables.begin(), variables.end());
      return double(constraint->support.size()) /
             double(std::unique(variables.begin(), variables.end()) - variables.begin());
    };
    std::vector<std::pair<double, size_t>> ranked;
    for (size_t i = 0; i < wide.size(); i++) ranked.emplace_back(-density(wide[i]), i);
    std::sort(ranked.begin(), ranked.end());

    std::vector<int32_t> variables;
    const auto append = [&](const Constraint &constraint) {
      for (Lit lit : constraint.literals)
        variables.push_back(premises_.numbering.name(level_of(lit)));
    };
    for (const auto &entry : ranked) append(*wide[entry.second]);
    const auto longest = std::max_element(
        plans.begin(), plans.end(),
        [](const Summation &a, const Summation &b) { return a.order.size() < b.order.size(); });
    for (Level level : longest->order) variables.push_back(premises_.numbering.name(level));
    std::for_each(argument_.constraints.begin(), argument_.constraints.end(), append);
    for (const auto &projection : projections_) {
      for (int32_t variable :
           projection ? projection->variables(premises_.numbering) : std::vector<int32_t>())
        variables.push_back(variable);
    }
    return variables;
  }

  Root add_up(const Sum &sum, const Summation &plan, const std::vector<Root> &established,
              const Grounds &grounds, Bdds &bdds) const {
    const int64_t modulus = argument_.modulus;
    std::vector<Linear> summands;
    std::vector<Root> roots;
    for (const Summand &summand : sum) {
      summands.push_back(grounds.placed(
          linear_of(argument_.constraints[summand.constraint], summand.factor, modulus)));
      roots.push_back(established[summand.constraint]);
    }
    Adder adder(std::move(summands), modulus);
    for (const auto &[a, b] : plan.additions) {
      const Linear &both = adder.add(a, b);
      roots.push_back(bdds.build(both, modulus));
      require_sound(bdds.conclude(roots[a], roots[b], roots.back()));
      for (uint32_t part : {a, b}) {
        adder.forget(part);
        roots[part] = bdds.manager.hold(kTrue);
      }
    }
    // A single equation may have to be multiplied yet.
    const Root total = bdds.build(adder.parts.back(), modulus);
    require_sound(bdds.conclude(roots.back(), bdds.manager.hold(kTrue), total));
    return total;
  }

  // The one or two clauses of a parity constraint.
  void list_fact(const Linear &total, Ref bdd, Bdds &bdds) {
    for (int64_t values = 0; values < int64_t{1} << total.terms.size(); values++) {
      if (__builtin_parityll(uint64_t(values)) == total.bound) continue;
      std::vector<int32_t> clause;
      for (size_t i = 0; i < total.terms.size(); i++)
        clause.push_back(premises_.numbering.name(total.terms[i].level) *
                         (values >> i & 1 ? -1 : 1));
      std::vector<Id> hints;
      if (bdds.lemmas) hints.push_back(bdds.lemmas->unit(bdd));
      for (Ref ref = bdd; !is_sink(ref);) {
        const Node &node = bdds.manager[ref];
        const bool high = std::find(clause.begin(), clause.end(),
                                    -bdds.numbering.name(node.level)) != clause.end();
        hints.push_back(bdds.lemmas->edge(ref, high ? Edge::neg : Edge::pos));
        ref = high ? node.neg : node.pos;
      }
      out.residual.add(clause, context_.proof ? context_.proof->add(clause, hints) : 0);
    }
  }

  pz_status refuted() {
    if (context_.proof && !context_.proof->is_refuted())
      throw std::logic_error("an argument's proof lacks the empty clause");
    for (Index i = 0; i < premises_.formula.size(); i++) {
      if (premises_.is_used[i]) out.core.add(premises_.numbering, premises_.formula[i], 0);
    }
    return PZ_REFUTED;
  }

  Context &context_;
  const pz_prove_task &task_;
  Premises premises_;
  const Argument argument_;
  std::optional<Integers> integers_;
  std::vector<Linear> totals_;
  std::vector<std::optional<Projection>> projections_;  // by constraint
};

}  // namespace

pz_status prove(Context &context, const pz_prove_task &task, pz_eliminate_result &result) {
  Prover prover(context, task);
  const pz_status status = prover.run();
  if (!task.wants_core) prover.out.core = {};
  result = prover.out.give_to(context.outputs);
  return status;
}

}  // namespace pz
