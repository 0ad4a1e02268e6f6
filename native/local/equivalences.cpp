#include "local/equivalences.hpp"

#include <algorithm>

namespace pz {
namespace {

constexpr uint32_t kUnseen = UINT32_MAX;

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
  Tier(Database &database, const std::vector<bool> &kept, bool tie_kept, Span<Binary> further)
      : database_(database),
        kept_(kept),
        tie_kept_(tie_kept),
        graph_(database, further),
        component_(find_components(graph_, 2 * database.levels())),
        reached_(component_.size()),
        is_on_cycle_(component_.size()) {
    for (Lit lit = 0; lit < component_.size(); lit++) {
      if (component_[lit] != lit) is_on_cycle_[component_[lit]] = true;
    }
  }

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
    reached_[leader] = true;
    if (!is_on_cycle_[component_[leader]]) return;
    queue_.assign(1, {leader, 0});
    for (size_t i = 0; i < queue_.size(); i++) {
      for (const auto &edge : graph_.from(queue_[i].first)) {
        if (reached_[edge.to] || component_[edge.to] != component_[leader]) continue;
        reached_[edge.to] = true;
        const Lit clause[] = {negated(leader), edge.to};
        const Id reasons[] = {queue_[i].second, edge.clause};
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
  std::vector<bool> reached_, is_on_cycle_;
  std::vector<std::pair<Lit, Id>> queue_;
  std::vector<Equivalence> found_;
};

}  // namespace

std::vector<Equivalence> tie_equivalences(Database &database, const std::vector<bool> &kept,
                                          bool tie_kept, Span<Binary> further) {
  return Tier(database, kept, tie_kept, further).run();
}

}  // namespace pz
