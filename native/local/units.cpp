#include "local/units.hpp"

#include <algorithm>

#include "base/lists.hpp"
#include "elimination/report.hpp"
#include "elimination/schedule.hpp"
#include "formula/formula.hpp"
#include "models/trail.hpp"

namespace pz {
namespace {

class Units {
 public:
  explicit Units(Elimination &job)
      : job_(job),
        proof_(job.proof),
        numbering_(view(job.task.formula.literals)),
        formula_(job.task.formula, numbering_, proof_, job.control),
        account_(job.control, 8 * formula_.literal_count() + 16 * formula_.size() +
                                  48 * size_t(numbering_.size())),
        values_(2 * size_t(numbering_.size())),
        units_(numbering_.size()) {}

  pz_status run() {
    if (!propagate()) return PZ_REFUTED;
    Clauses &residual = job_.out.residual;
    residual.reserve(formula_.size(), formula_.literal_count());
    std::vector<bool> stays = Schedule(job_.task, numbering_).kept;
    if (job_.task.goal == PZ_COUNT) stays.assign(stays.size(), false);
    for (const Lit &lit : fixed_) {
      if (stays[level_of(lit)]) residual.add(numbering_, {&lit, 1}, units_[level_of(lit)]);
    }
    for (size_t i = 0; i < formula_.size(); i++) {
      if (i % 65536 == 65535) job_.control.check();
      list_or_drop(i);
    }
    Trail trail(job_.out.trail, numbering_, job_.control, job_.trail_limit());
    for (const Lit &lit : fixed_) {
      if (stays[level_of(lit)]) continue;
      trail.clause(lit, {&lit, 1});
      job_.out.eliminated.push_back(numbering_.name(level_of(lit)));
      if (proof_) proof_->remove(units_[level_of(lit)], numbering_, {&lit, 1});
      report_fixed(job_.context, numbering_.external(lit), residual.literals.size(),
                   residual.sizes.size());
    }
    job_.out.has_residual = true;
    return PZ_DONE;
  }

 private:
  // False on a conflict.
  bool propagate() {
    std::vector<uint32_t> open(formula_.size());  // literals that are not yet known to be false
    for (uint32_t i = 0; i < formula_.size(); i++) {
      open[i] = uint32_t(formula_[i].size());
      if (open[i] < 2 && !settle(i)) return false;
    }
    if (fixed_.empty()) return true;
    const Lists<uint32_t> occurrences(values_.size(), [&](auto put) {
      job_.control.check();
      for (uint32_t i = 0; i < formula_.size(); i++) {
        for (Lit lit : formula_[i]) put(lit, i);
      }
    });
    for (size_t next = 0; next < fixed_.size(); next++) {
      job_.control.check();
      for (uint32_t i : occurrences[negated(fixed_[next])]) {
        if (--open[i] == 1 && !settle(i)) return false;
      }
    }
    return true;
  }

  // For a clause with at most one literal that is not false.
  bool settle(size_t i) {
    if (is_satisfied(i)) return true;
    const Id id = shorten(i);
    if (left_.empty()) return false;
    values_[left_[0]] = 1;
    values_[negated(left_[0])] = -1;
    units_[level_of(left_[0])] = id;
    fixed_.push_back(left_[0]);
    return true;
  }

  void list_or_drop(size_t i) {
    const Span<Lit> clause = formula_[i];
    const Id given = formula_.id(i);
    bool is_replaced = true;
    if (!is_satisfied(i)) {
      const Id id = shorten(i);
      job_.out.residual.add(numbering_, left_, id);
      is_replaced = id != given;
    }
    if (proof_ && is_replaced && units_[level_of(clause[0])] != given)
      proof_->remove(given, numbering_, clause);
  }

  bool is_satisfied(size_t i) const {
    return std::any_of(formula_[i].begin(), formula_[i].end(),
                       [&](Lit lit) { return values_[lit] > 0; });
  }

  // Puts the clause without its false literals in left_.
  Id shorten(size_t i) {
    left_.clear();
    hints_.clear();
    for (Lit lit : formula_[i])
      values_[lit] ? hints_.push_back(units_[level_of(lit)]) : left_.push_back(lit);
    if (!proof_ || (hints_.empty() && !left_.empty())) return formula_.id(i);
    hints_.push_back(formula_.id(i));
    return proof_->add(numbering_, left_, hints_);
  }

  Elimination &job_;
  Proof *const proof_;
  const Numbering numbering_;
  const Formula formula_;
  const Reservation account_;
  std::vector<int8_t> values_;
  std::vector<Id> units_;  // by level
  std::vector<Lit> fixed_, left_;
  std::vector<Id> hints_;
};

}  // namespace

pz_status propagate_units(Elimination &job) { return Units(job).run(); }

}  // namespace pz
