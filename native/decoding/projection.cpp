#include "decoding/projection.hpp"

#include <algorithm>
#include <map>
#include <queue>
#include <unordered_map>

#include "decoding/alignment.hpp"
#include "decoding/effort.hpp"

namespace pz {
namespace {

using Fact = Projection::Fact;

class FactPlanner {
 public:
  FactPlanner(const Formula &formula, Span<Lit> inputs, Control &control)
      : formula_(formula), control_(control), account_(control), alignment_(inputs) {}

  std::optional<Projection> run(Span<Index> clauses, size_t most_facts) {
    for (Index clause : clauses) add_clause(clause);
    while (!queue_.empty()) {
      control_.check();
      const auto [queued_cost, variable] = queue_.top();
      queue_.pop();
      if (queued_cost != cost(variable)) continue;
      const size_t pairs =
          side(positive(variable)).size() * side(negated(positive(variable))).size();
      if (facts_.size() + pairs > most_facts) return std::nullopt;
      eliminate(variable);
    }
    return Projection{std::move(facts_), std::move(finished_), {}, alignment_.order()};
  }

 private:
  using Entry = std::pair<int64_t, Level>;

  // The facts with the literal that are still in play.
  std::vector<uint32_t> &side(Lit lit) { return occurrences_[lit]; }

  // A side that is one fact without other literals goes first: that is a step of propagation.
  int64_t cost(Level variable) {
    const std::vector<uint32_t> &pos = side(positive(variable)),
                                &neg = side(negated(positive(variable)));
    const int64_t p = int64_t(pos.size()), n = int64_t(neg.size());
    if (!p || !n) return p + n ? -3 : INT64_MAX;
    const auto is_unit = [&](const std::vector<uint32_t> &facts) {
      return facts.size() == 1 && facts_[facts[0]].auxiliary.size() == 1;
    };
    return is_unit(pos) || is_unit(neg) ? -2 : p * n;
  }

  void touch(Span<Lit> literals) {
    for (Lit lit : literals) {
      if (const int64_t now = cost(level_of(lit)); now != INT64_MAX)
        queue_.emplace(now, level_of(lit));
    }
  }

  uint32_t push(Fact fact, uint32_t its_class) {
    if (facts_.size() % 1024 == 0) {
      control_.check();
      account_.resize(400 * facts_.size());
    }
    facts_.push_back(std::move(fact));
    class_of_fact_.push_back(its_class);
    return uint32_t(facts_.size() - 1);
  }

  uint32_t merge(uint32_t a, uint32_t b) {
    return push({facts_[a].auxiliary, kNoIndex, a, b, true},
                alignment_.join(class_of_fact_[a], class_of_fact_[b]));
  }

  void add_clause(Index clause) {
    Fact fact{{}, clause, 0, 0, false};
    uint32_t its_class = Alignment::kNone;
    for (Lit lit : formula_[clause]) {
      if (alignment_.class_of(lit) == Alignment::kNone) fact.auxiliary.push_back(lit);
      its_class = alignment_.join(its_class, alignment_.class_of(lit));
    }
    enter(push(std::move(fact), its_class));
  }

  void enter(uint32_t fact) {
    const std::vector<Lit> clause = facts_[fact].auxiliary;
    if (clause.empty()) return finished_.push_back(fact);
    const auto [entry, is_new] = in_play_.try_emplace(clause, fact);
    const uint32_t before = entry->second;
    if (!is_new) entry->second = merge(before, fact);
    for (Lit lit : clause) {
      std::vector<uint32_t> &facts = side(lit);
      is_new ? facts.push_back(fact)
             : void(*std::find(facts.begin(), facts.end(), before) = entry->second);
    }
    if (is_new) touch(clause);
  }

  void eliminate(Level variable) {
    const std::vector<uint32_t> pos = side(positive(variable)),
                                neg = side(negated(positive(variable)));
    for (const std::vector<uint32_t> *facts : {&pos, &neg}) {
      for (uint32_t fact : *facts) {
        control_.check();
        in_play_.erase(facts_[fact].auxiliary);
        for (Lit lit : facts_[fact].auxiliary)
          side(lit).erase(std::find(side(lit).begin(), side(lit).end(), fact));
        touch(facts_[fact].auxiliary);
      }
    }
    for (uint32_t a : pos) {
      for (uint32_t b : neg) {
        std::vector<Lit> resolvent;
        for (uint32_t parent : {a, b}) {
          for (Lit lit : facts_[parent].auxiliary) {
            if (level_of(lit) != variable) resolvent.push_back(lit);
          }
        }
        if (!normalise(resolvent)) continue;
        enter(push({std::move(resolvent), kNoIndex, a, b, false},
                   alignment_.join(class_of_fact_[a], class_of_fact_[b])));
      }
    }
  }

  const Formula &formula_;
  Control &control_;
  Reservation account_;
  std::vector<Fact> facts_;
  std::vector<uint32_t> finished_;
  std::map<std::vector<Lit>, uint32_t> in_play_;
  std::unordered_map<Lit, std::vector<uint32_t>> occurrences_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
  Alignment alignment_;
  std::vector<uint32_t> class_of_fact_;
};

class Projector {
 public:
  Projector(const Projection &projection, const Formula &formula, const Numbering &numbering,
            Bdds &bdds)
      : projection_(projection),
        formula_(formula),
        numbering_(numbering),
        bdds_(bdds),
        values_(projection.facts.size()),
        uses_(projection.facts.size()) {}

  Root run() {
    const std::vector<Fact> &facts = projection_.facts;
    for (uint32_t fact : projection_.finished) uses_[fact]++;
    for (size_t i = facts.size(); i-- > 0;) {
      if (uses_[i] && facts[i].clause == kNoIndex) {
        uses_[facts[i].first]++;
        uses_[facts[i].second]++;
      }
    }
    for (size_t i = 0; i < facts.size(); i++) {
      const Fact &fact = facts[i];
      if (!uses_[i]) continue;
      if (fact.clause != kNoIndex) {
        values_[i] = from_clause(fact);
        continue;
      }
      values_[i] = bdds_.combine(values_[fact.first], values_[fact.second], fact.is_merged,
                                 names(fact.auxiliary));
      for (uint32_t parent : {fact.first, fact.second}) {
        if (!--uses_[parent]) bdds_.forget(values_[parent]);
      }
    }

    // Neighbours first, as those with the same top variables have most in common.
    std::vector<uint32_t> order = projection_.finished;
    const auto top = [&](uint32_t fact) {
      const Node &node = bdds_.manager[values_[fact].bdd];
      return std::make_pair(node.level,
                            std::min(bdds_.manager[node.pos].level, bdds_.manager[node.neg].level));
    };
    std::stable_sort(order.begin(), order.end(),
                     [&](uint32_t a, uint32_t b) { return top(a) < top(b); });
    return bdds_.establish(conjoin({order.data(), order.size()}));
  }

 private:
  std::vector<Name> names(Span<Lit> literals) const {
    std::vector<Name> all;
    for (Lit lit : literals) all.push_back(numbering_.external(lit));
    return all;
  }

  Bdds::Fact from_clause(const Fact &fact) {
    std::vector<int32_t> whole, inputs;
    for (Lit lit : formula_[fact.clause]) {
      whole.push_back(numbering_.external(lit));
      if (!std::binary_search(fact.auxiliary.begin(), fact.auxiliary.end(), lit))
        inputs.push_back(whole.back());
    }
    return bdds_.from_clause({formula_.id(fact.clause), {whole.begin(), whole.end()}}, inputs,
                             names(fact.auxiliary));
  }

  Bdds::Fact conjoin(Span<uint32_t> facts) {
    if (facts.size() < 2)
      return facts.empty() ? Bdds::Fact{bdds_.manager.hold(kTrue), {}}
                           : std::move(values_[facts[0]]);
    const size_t half = facts.size() / 2;
    Bdds::Fact lower = conjoin({&facts[half], facts.size() - half}),
               upper = conjoin({&facts[0], half});
    Bdds::Fact both = bdds_.combine(upper, lower, true, {});
    bdds_.forget(lower);
    bdds_.forget(upper);
    return both;
  }

  const Projection &projection_;
  const Formula &formula_;
  const Numbering &numbering_;
  Bdds &bdds_;
  std::vector<Bdds::Fact> values_;
  std::vector<uint32_t> uses_;
};

}  // namespace

std::optional<Projection> plan_projection(const Formula &formula, Span<Index> clauses,
                                          Span<Lit> inputs, Control &control) {
  auto projection =
      FactPlanner(formula, inputs, control).run(clauses, effort::kFactsPerClause * clauses.size());
  return projection ? projection : plan_buckets(formula, clauses, inputs, control);
}

Root project(const Projection &projection, const Formula &formula, const Numbering &numbering,
             Bdds &bdds) {
  if (!projection.buckets.empty()) return project_by_buckets(projection, formula, numbering, bdds);
  return Projector(projection, formula, numbering, bdds).run();
}

}  // namespace pz
