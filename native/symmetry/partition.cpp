#include "symmetry/partition.hpp"

#include <algorithm>
#include <utility>

namespace pz {

ColouredGraph::ColouredGraph(const Meaning &meaning, const std::vector<bool> &is_frozen,
                             Control &control)
    // With two partitions.
    : account(control,
              16 * meaning.length() + 120 * (size_t(meaning.literal_count()) + meaning.size())),
      literals(meaning.literal_count()) {
  constexpr uint32_t kNegation = 0x9E3779B1;
  const auto is_edge = [&](Index i) {
    return meaning[i].is_clause() && meaning[i].literals.size() == 2;
  };
  for (Lit lit = 0; lit < literals; lit++)
    colours.push_back(is_frozen[level_of(lit)] || !meaning.uses(lit) ? 1 + uint64_t{lit} : 0);
  for (Index i = 0; i < meaning.size(); i++) {
    if (!is_edge(i)) colours.push_back(2 * uint64_t{literals} + uint64_t(meaning[i].bound));
  }
  edges = Lists<Edge>(colours.size(), [&](auto put) {
    control.check();
    for (Lit lit = 0; lit < literals; lit++) put(lit, {negated(lit), kNegation});
    Vertex next = literals;
    for (Index i = 0; i < meaning.size(); i++) {
      const Meaning::Inequality inequality = meaning[i];
      const Span<Lit> its = inequality.literals;
      if (is_edge(i)) {
        put(its[0], {its[1], 1});
        put(its[1], {its[0], 1});
        continue;
      }
      for (size_t at = 0; at < its.size(); at++) {
        const uint32_t weight = uint32_t(scrambled(uint64_t(inequality.weight(at)))) | 1;
        put(next, {its[at], weight});
        put(its[at], {next, weight});
      }
      next++;
    }
  });
}

Partition::Partition(const ColouredGraph &graph, Control &control, uint64_t &ticks)
    : graph_(graph),
      control_(control),
      ticks_(ticks),
      vertices_(graph.colours.size()),
      positions_(vertices_.size()),
      cells_(vertices_.size()),
      ends_(vertices_.size()),
      touched_(vertices_.size()),
      is_queued_(vertices_.size()),
      counts_(vertices_.size()) {
  std::iota(vertices_.begin(), vertices_.end(), 0);
  std::stable_sort(vertices_.begin(), vertices_.end(),
                   [&](Vertex a, Vertex b) { return graph.colours[a] < graph.colours[b]; });
  Cell cell = 0;
  for (uint32_t i = 0; i < vertices_.size(); i++) {
    if (graph.colours[vertices_[i]] != graph.colours[vertices_[cell]]) cell = i;
    positions_[vertices_[i]] = i;
    cells_[vertices_[i]] = cell;
    ends_[cell] = i + 1;
    enqueue(cell);
  }
  refine(nullptr);
  new_cells_.clear();
}

Partition::Trace Partition::single_out(Vertex vertex) {
  touch(vertex, 1);
  refine(nullptr);
  return trace_;
}

bool Partition::single_out(Vertex vertex, const Trace &expected) {
  touch(vertex, 1);
  return refine(&expected);
}

void Partition::undo(size_t kept_cells) {
  for (; new_cells_.size() > kept_cells; new_cells_.pop_back()) {
    const Cell cell = new_cells_.back(), parent = cells_[vertices_[cell - 1]];
    for (Vertex vertex : members(cell)) cells_[vertex] = parent;
    ends_[parent] = ends_[cell];
  }
}

void Partition::enqueue(Cell cell) {
  if (!std::exchange(is_queued_[cell], true)) queue_.push_back(cell);
}

inline void Partition::touch(Vertex vertex, uint32_t weight) {
  const Cell cell = cells_[vertex];
  if (ends_[cell] - cell == 1) return;
  if (!counts_[vertex]) {
    if (!touched_[cell]) touched_cells_.push_back(cell);
    const uint32_t from = positions_[vertex], to = ends_[cell] - ++touched_[cell];
    positions_[vertices_[from] = vertices_[to]] = from;
    positions_[vertices_[to] = vertex] = to;
  }
  counts_[vertex] += weight;
}

void Partition::count_neighbours(Cell splitter) {
  splitter_.assign(members(splitter).begin(), members(splitter).end());
  for (Vertex vertex : splitter_) {
    ticks_ += 2 + graph_.edges[vertex].size();
    for (const auto &[to, weight] : graph_.edges[vertex]) touch(to, weight);
  }
}

bool Partition::refine(const Trace *expected) {
  trace_.clear();
  bool is_alike = true;
  for (size_t next = 0;; next++) {
    if (next % 1024 == 0) control_.check();
    std::sort(touched_cells_.begin(), touched_cells_.end());
    const size_t checked = trace_.size();
    for (Cell cell : touched_cells_) split(cell);
    touched_cells_.clear();
    is_alike = !expected || (trace_.size() <= expected->size() &&
                             std::equal(trace_.begin() + long(checked), trace_.end(),
                                        expected->begin() + long(checked)));
    if (!is_alike || next == queue_.size()) break;
    is_queued_[queue_[next]] = false;
    count_neighbours(queue_[next]);
  }
  for (Cell cell : queue_) is_queued_[cell] = false;
  queue_.clear();
  return is_alike && (!expected || trace_.size() == expected->size());
}

void Partition::split(Cell cell) {
  const uint32_t end = ends_[cell], first = end - std::exchange(touched_[cell], 0);
  const auto is_lighter = [&](Vertex a, Vertex b) { return counts_[a] < counts_[b]; };
  const auto begin = vertices_.begin();
  if (!std::is_sorted(begin + first, begin + end, is_lighter))
    std::sort(begin + first, begin + end, is_lighter);
  ticks_ += 4 * (end - first);
  const size_t before = new_cells_.size();
  Cell part = cell;
  uint64_t count = first == cell ? counts_[vertices_[first]] : 0;
  for (uint32_t i = first; i < end; i++) {
    const Vertex vertex = vertices_[i];
    if (const uint64_t its = std::exchange(counts_[vertex], 0); its != count) {
      ends_[part] = i;
      new_cells_.push_back(part = i);
      count = its;
      trace_.push_back(count << 32 ^ count >> 32 << 48 ^ part);
    }
    positions_[vertex] = i;
    cells_[vertex] = part;
  }
  ends_[part] = end;
  // What the largest part would split, the others do.
  Cell largest = cell;
  for (size_t i = before; i < new_cells_.size() && !is_queued_[cell]; i++) {
    if (members(new_cells_[i]).size() > members(largest).size()) largest = new_cells_[i];
  }
  if (largest != cell) enqueue(cell);
  for (size_t i = before; i < new_cells_.size(); i++) {
    if (new_cells_[i] != largest) enqueue(new_cells_[i]);
  }
}

}  // namespace pz
