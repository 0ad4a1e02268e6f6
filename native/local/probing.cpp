#include "local/probing.hpp"

#include <algorithm>

#include "base/lists.hpp"
#include "gates/meter.hpp"
#include "local/effort.hpp"

namespace pz {
namespace {

constexpr Lit kNothing = UINT32_MAX;

class Probing {
 public:
  Probing(Database &database, Control &control)
      : database_(database),
        meter_(control),
        account_(control, bytes()),
        graph_(database),
        newest_(2 * size_t(database.levels()), kNothing),
        values_(newest_.size()),
        places_(database.levels()),
        occurrences_(values_.size(), [&](auto put) {
          for (CRef c = 0; c < database.end(); c = database.next(c)) {
            const Span<Lit> clause = database.literals(c);
            if (clause.size() < 3 || database.is_dead(c)) continue;
            for (size_t i = 0; i < clause.size(); i++)
              put(clause[i], Occurrence{{clause[i < 1 ? 2 : 0], clause[i == 1 ? 2 : 1]}, c});
          }
        }) {}

  std::vector<Binary> run(uint64_t ticks) {
    limit_ = ticks;
    for (size_t progress = SIZE_MAX; progress != resolvents_.size() + fixed_ && has_ticks();) {
      progress = resolvents_.size() + fixed_;
      // What a literal that did not fail implies can't fail either.
      std::vector<bool> cleared(values_.size());
      for (Lit lit = 0; lit < cleared.size() && has_ticks() && !database_.refuted(); lit++) {
        if (cleared[lit] || database_.value(lit) || !implies_something(lit)) continue;
        if (probe(lit, cleared)) continue;
        limit_ = std::min(effort::kProbeBonus * ticks, limit_ + effort::kTicksPerUnit);
      }
    }
    database_.settle();
    return std::move(resolvents_);
  }

 private:
  // The literals of a probe form a tree, in which each follows from its parent by a binary clause.
  struct Step {
    Lit lit;
    uint32_t parent;
    Id reason;
  };

  // In the chain of what a literal implies by resolvents.
  struct Link {
    Lit to;
    uint32_t older;
  };

  // In a longer clause. Two of its other literals mostly show that there is no need to read it.
  struct Occurrence {
    Lit others[2];
    CRef clause;
  };

  size_t bytes() const { return 16 * database_.literal_count() + 64 * size_t(database_.levels()); }
  bool has_ticks() const { return meter_.spent() < limit_; }

  bool implies_something(Lit lit) const {
    return !graph_.from(lit).empty() || newest_[lit] != kNothing;
  }

  void assign(Lit lit, uint32_t parent, Id reason) {
    values_[lit] = 1;
    values_[negated(lit)] = -1;
    places_[level_of(lit)] = uint32_t(steps_.size());
    Step &step = steps_.emplace_back();
    step.lit = lit;
    step.parent = parent;
    step.reason = reason;
  }

  // False if it fails.
  bool probe(Lit lit, std::vector<bool> &cleared) {
    meter_.spend(1);
    account_.resize(bytes() + 64 * resolvents_.size());
    for (; fixed_ < database_.fixed().size(); fixed_++) {
      values_[database_.fixed()[fixed_]] = 1;
      values_[negated(database_.fixed()[fixed_])] = -1;
    }
    steps_.clear();
    assign(lit, 0, 0);
    const bool holds = propagate();
    for (const Step &step : steps_) {
      values_[step.lit] = values_[negated(step.lit)] = 0;
      if (holds) cleared[step.lit] = true;
    }
    if (!holds) database_.propagate_fixed();
    return holds;
  }

  // Binary clauses go first, so that a resolvent is made only where they don't suffice.
  bool propagate() {
    for (uint32_t by_binary = 0, by_long = 0; by_long < steps_.size() && has_ticks();) {
      if (!(by_binary < steps_.size() ? follow_binary(by_binary++) : follow_long(by_long++))) {
        return false;
      }
    }
    return true;
  }

  bool follow_binary(uint32_t place) {
    const Lit from = steps_[place].lit;
    const auto follow = [&](Lit to, const Id &id) {
      meter_.spend(1);
      if (values_[to] > 0) return true;
      if (!values_[to]) {
        assign(to, place, id);
        return true;
      }
      const Lit clause[] = {negated(from), to};
      return resolve({clause, 2}, id, kNothing);
    };
    for (const Implications::Edge &edge : graph_.from(from)) {
      if (!follow(edge.to, edge.clause)) return false;
    }
    for (uint32_t at = newest_[from]; at != kNothing; at = links_[at].older) {
      if (!follow(links_[at].to, resolvents_[at / 2].id)) return false;
    }
    return true;
  }

  // Clauses are too short for the unrolled loop of std::find_if.
  const Lit *first_possible(const Lit *at, const Lit *end) const {
    while (at != end && values_[*at] < 0) at++;
    return at;
  }

  bool follow_long(uint32_t place) {
    const Lit lost = negated(steps_[place].lit);
    meter_.spend(occurrences_[lost].size() / 2);
    const int8_t *const values = values_.data();
    for (const Occurrence &occurrence : occurrences_[lost]) {
      if (values[occurrence.others[0]] + values[occurrence.others[1]] >= 0) continue;
      const Span<Lit> clause = database_.literals(occurrence.clause);
      const Lit *const open = first_possible(clause.begin(), clause.end());
      meter_.spend(2 + clause.size() / 8);
      if (open == clause.end()) return resolve(clause, database_.id(occurrence.clause), kNothing);
      if (values_[*open] || first_possible(open + 1, clause.end()) != clause.end()) continue;
      resolve(clause, database_.id(occurrence.clause), *open);
    }
    return true;
  }

  // The latest step that makes all literals of the clause false, but for the open one.
  uint32_t dominator(Span<Lit> clause, Lit open) {
    uint32_t common = kNothing;
    for (Lit lit : clause) {
      if (lit == open || database_.value(lit)) continue;
      uint32_t other = places_[level_of(lit)];
      if (common == kNothing) common = other;
      for (; common != other; meter_.spend(1)) {
        if (common > other) std::swap(common, other);
        other = steps_[other].parent;
      }
    }
    return common;
  }

  const std::vector<Id> &reasons(Span<Lit> clause, Id id, Lit open, uint32_t top) {
    hints_.clear();
    if (!database_.logs()) return hints_;
    std::vector<uint32_t> path;
    for (Lit lit : clause) {
      if (lit == open) continue;
      if (database_.value(lit)) {
        hints_.push_back(database_.unit(level_of(lit)));
        continue;
      }
      for (uint32_t at = places_[level_of(lit)]; at != top; at = steps_[at].parent)
        path.push_back(at);
    }
    std::sort(path.begin(), path.end());
    path.erase(std::unique(path.begin(), path.end()), path.end());
    for (uint32_t at : path) hints_.push_back(steps_[at].reason);
    hints_.push_back(id);
    return hints_;
  }

  // With no open literal the resolvent is a unit, and the probe has failed.
  bool resolve(Span<Lit> clause, Id id, Lit open) {
    const uint32_t top = dominator(clause, open);
    const Lit both[] = {negated(steps_[top].lit), open};
    const Span<Lit> resolvent(both, open == kNothing ? 1 : 2);
    const Id derived = database_.log(resolvent, reasons(clause, id, open, top));
    if (open == kNothing) {
      database_.add(resolvent, derived);
      return false;
    }
    resolvents_.push_back({{both[0], both[1]}, derived});
    for (size_t i : {0u, 1u}) {
      uint32_t &newest = newest_[negated(both[1 - i])];
      links_.push_back({both[i], newest});
      newest = uint32_t(links_.size() - 1);
    }
    assign(open, top, derived);
    return true;
  }

  Database &database_;
  Meter meter_;
  Reservation account_;
  const Implications graph_;
  std::vector<Binary> resolvents_;
  std::vector<uint32_t> newest_;  // by literal, among the links
  std::vector<Link> links_;       // two for each resolvent
  std::vector<int8_t> values_;
  std::vector<uint32_t> places_;         // by level, among the steps
  const Lists<Occurrence> occurrences_;  // by literal
  std::vector<Step> steps_;
  std::vector<Id> hints_;
  size_t fixed_ = 0;
  uint64_t limit_ = 0;
};

}  // namespace

std::vector<Binary> probe_failed_literals(Database &database, Control &control, uint64_t ticks) {
  return Probing(database, control).run(ticks);
}

}  // namespace pz
