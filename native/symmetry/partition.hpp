// A formula's graph, and its vertices in cells that are split until all in a cell look alike. This
// is the refinement of McKay and Piperno (2014), with hashes for the weights.
#pragma once

#include "symmetry/meaning.hpp"

namespace pz {

using Vertex = uint32_t;  // the literals, and then all inequalities but the binary clauses

struct ColouredGraph {
  struct Edge {
    Vertex to;
    uint32_t weight;
  };

  ColouredGraph(const Meaning &meaning, const std::vector<bool> &is_frozen, Control &control);

  Reservation account;
  Lit literals;
  std::vector<uint64_t> colours;
  Lists<Edge> edges;
};

class Partition {
 public:
  using Cell = uint32_t;  // the position of its first vertex
  // What refinement has done. Two partitions that a permutation maps to each other have the same.
  using Trace = std::vector<uint64_t>;

  // The literals' cells come first. It is refined.
  Partition(const ColouredGraph &graph, Control &control, uint64_t &ticks);

  Cell cell_of(Vertex vertex) const { return cells_[vertex]; }
  Span<Vertex> members(Cell cell) const { return {&vertices_[cell], ends_[cell] - cell}; }
  bool is_alone(Vertex vertex) const { return members(cell_of(vertex)).size() == 1; }
  Vertex at(uint32_t position) const { return vertices_[position]; }
  uint32_t position_of(Vertex vertex) const { return positions_[vertex]; }
  // Each has come from the back of the cell before it.
  const std::vector<Cell> &new_cells() const { return new_cells_; }

  // Gives the vertex a cell of its own, and refines.
  Trace single_out(Vertex vertex);
  // False as soon as the trace differs.
  bool single_out(Vertex vertex, const Trace &expected);
  void undo(size_t kept_cells);

 private:
  bool refine(const Trace *expected);
  void count_neighbours(Cell splitter);
  void touch(Vertex vertex, uint32_t weight);
  void split(Cell cell);
  void enqueue(Cell cell);

  const ColouredGraph &graph_;
  Control &control_;
  uint64_t &ticks_;
  std::vector<Vertex> vertices_;
  std::vector<uint32_t> positions_;
  std::vector<Cell> cells_, new_cells_, queue_, touched_cells_;
  std::vector<uint32_t> ends_, touched_;  // by cell; the touched vertices stand at its back
  std::vector<uint8_t> is_queued_;
  std::vector<uint64_t> counts_;
  std::vector<Vertex> splitter_;
  Trace trace_;
};

}  // namespace pz
