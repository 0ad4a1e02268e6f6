// The graph of the binary clauses.
#pragma once

#include <numeric>

#include "local/database.hpp"

namespace pz {

// A clause that is in the proof but not in the database.
struct Binary {
  Lit literals[2];
  Id id;
};

class Implications {
 public:
  struct Edge {
    Lit to;
    Id clause;
  };

  explicit Implications(const Database &database, Span<Binary> further = {})
      : starts_(2 * database.levels() + 2) {
    const auto for_each_edge = [&](auto visit) {
      const auto both_ways = [&](const Lit *clause, Id id) {
        visit(negated(clause[0]), Edge{clause[1], id});
        visit(negated(clause[1]), Edge{clause[0], id});
      };
      for (CRef c = 0; c < database.end(); c = database.next(c)) {
        const Span<Lit> clause = database.literals(c);
        if (clause.size() == 2 && !database.is_dead(c)) both_ways(clause.begin(), database.id(c));
      }
      for (const auto &[clause, id] : further) {
        if (!database.value(clause[0]) && !database.value(clause[1])) both_ways(clause, id);
      }
    };
    for_each_edge([&](Lit from, Edge) { starts_[from + 2]++; });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    edges_.resize(starts_.back());
    for_each_edge([&](Lit from, Edge edge) { edges_[starts_[from + 1]++] = edge; });
  }

  Span<Edge> from(Lit lit) const {
    return {edges_.data() + starts_[lit], starts_[lit + 1] - starts_[lit]};
  }

 private:
  std::vector<size_t> starts_;
  std::vector<Edge> edges_;
};

}  // namespace pz
