#include "local/equivalences.hpp"

#include <algorithm>
#include <numeric>

namespace pz {
namespace {

constexpr uint32_t kUnseen = UINT32_MAX;

struct Implications {
  struct Edge {
    Lit to;
    CRef clause;
  };

  explicit Implications(const Database &database) : starts(2 * database.levels() + 2) {
    const auto for_each_edge = [&](auto visit) {
      for (CRef c = 0; c < database.end(); c = database.next(c)) {
        const Span<Lit> clause = database.literals(c);
        if (clause.size() != 2 || database.is_dead(c)) continue;
        visit(negated(clause[0]), Edge{clause[1], c});
        visit(negated(clause[1]), Edge{clause[0], c});
      }
    };
    for_each_edge([&](Lit from, Edge) { starts[from + 2]++; });
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    edges.resize(starts.back());
    for_each_edge([&](Lit from, Edge edge) { edges[starts[from + 1]++] = edge; });
  }

  Span<Edge> from(Lit lit) const {
    return {edges.data() + starts[lit], starts[lit + 1] - starts[lit]};
  }

  std::vector<size_t> starts;
  std::vector<Edge> edges;
};

// Tarjan's algorithm, without recursion. Each literal gets the first-visited one of its component.
std::vector<Lit> find_components(const Implications &graph, Lit literals) {
  struct Frame {
    Lit lit;
    uint32_t number, next_edge;
  };
  std::vector<uint32_t> lowest(literals, kUnseen);
  std::vector<Lit> component(literals, kUnseen), open;
  std::vector<Frame> path;
  uint32_t visited = 0;
  const auto enter = [&](Lit lit) {
    lowest[lit] = visited;
    path.push_back({lit, visited++, 0});
    open.push_back(lit);
  };
  for (Lit start = 0; start < literals; start++) {
    if (lowest[start] == kUnseen) enter(start);
    while (!path.empty()) {
      Frame &frame = path.back();
      const Lit lit = frame.lit;
      if (frame.next_edge < graph.from(lit).size()) {
        const Lit to = graph.from(lit)[frame.next_edge].to;
        if (lowest[to] == kUnseen) {
          enter(to);
          continue;
        }
        frame.next_edge++;
        if (component[to] == kUnseen) lowest[lit] = std::min(lowest[lit], lowest[to]);
        continue;
      }
      for (; lowest[lit] == frame.number && component[lit] == kUnseen; open.pop_back()) {
        component[open.back()] = lit;
      }
      path.pop_back();
    }
  }
  return component;
}

class Tier {
 public:
  Tier(Database &database, const std::vector<bool> &kept, bool tie_kept)
      : database_(database),
        kept_(kept),
        tie_kept_(tie_kept),
        graph_(database),
        component_(find_components(graph_, 2 * database.levels())),
        reached_(component_.size()) {}

  std::vector<Equivalence> run() {
    for (bool kept_first : {true, false}) {
      for (Level level = 0; level < database_.levels(); level++) {
        if (kept_[level] != kept_first || reached_[positive(level)]) continue;
        const Lit leader = positive(level);
        if (component_[leader] == component_[negated(leader)]) {
          refute(leader);
          return {};
        }
        spread(leader);
        spread(negated(leader));
      }
    }
    return std::move(found_);
  }

 private:
  // Derives leader -> lit for each lit of its component, by the edge that first reaches it.
  void spread(Lit leader) {
    queue_.assign(1, {leader, 0});
    reached_[leader] = true;
    for (size_t i = 0; i < queue_.size(); i++) {
      for (const auto &edge : graph_.from(queue_[i].first)) {
        if (reached_[edge.to] || component_[edge.to] != component_[leader]) continue;
        reached_[edge.to] = true;
        const Lit clause[] = {negated(leader), edge.to};
        const Id reasons[] = {queue_[i].second, database_.id(edge.clause)};
        queue_.emplace_back(edge.to, database_.log({clause, 2}, {reasons + !i, i ? 2u : 1u}));
      }
    }
    for (size_t i = 1; i < queue_.size(); i++) {
      const auto [lit, id] = queue_[i];
      const Lit clause[] = {negated(leader), lit};
      if (kept_[level_of(lit)] && !tie_kept_) {
        database_.unlog(id, {clause, 2});
        continue;
      }
      database_.add({clause, 2}, id);
      if (!is_negative(lit)) found_.push_back({level_of(lit), leader});
    }
  }

  // The literal implies its negation, and the other way round.
  void refute(Lit lit) {
    if (database_.implies({&lit, 1}))
      database_.add({&lit, 1}, database_.log({&lit, 1}, database_.hints));
  }

  Database &database_;
  const std::vector<bool> &kept_;
  const bool tie_kept_;
  const Implications graph_;
  const std::vector<Lit> component_;
  std::vector<bool> reached_;
  std::vector<std::pair<Lit, Id>> queue_;
  std::vector<Equivalence> found_;
};

}  // namespace

std::vector<Equivalence> tie_equivalences(Database &database, const std::vector<bool> &kept,
                                          bool tie_kept) {
  return Tier(database, kept, tie_kept).run();
}

}  // namespace pz
