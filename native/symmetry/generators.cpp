#include "symmetry/generators.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "symmetry/effort.hpp"
#include "symmetry/orbits.hpp"
#include "symmetry/partition.hpp"

namespace pz {
namespace {

class GeneratorSearch {
 public:
  GeneratorSearch(Meaning &meaning, const std::vector<bool> &is_frozen, uint64_t most_ticks,
                  Control &control)
      : meaning_(meaning),
        graph_(meaning, is_frozen, control),
        left_(graph_, control, ticks_),
        right_(left_),
        most_ticks_(ticks_ + most_ticks),
        patience_(most_ticks / effort::kTicksPerIdle +
                  effort::kIdleTicksPerLiteral * meaning.length()),
        ranks_(graph_.literals, UINT32_MAX),
        seen_(graph_.colours.size()) {}

  Generators run() {
    for (const auto &[first, end] : first_cells()) descend(first, end);
    last_success_ = ticks_;
    Orbits orbits(graph_.literals);
    Marks has_failed(graph_.literals);
    for (size_t level = base_.size(); level-- > 0 && has_time();) {
      const auto [lit, cells] = base_[level];
      left_.undo(cells);
      right_.undo(cells);
      const std::vector<Vertex> alike = by_rank(left_.members(left_.cell_of(lit)), negated(lit));
      const Partition::Trace trace = left_.single_out(lit);
      has_failed.clear();
      for (Lit image : alike) {
        if (orbits.leader(image) == orbits.leader(lit) || !has_time() ||
            !has_failed.add(orbits.leader(image)))
          continue;
        const size_t mark = left_.new_cells().size();
        if (auto found = right_.single_out(image, trace) ? complete(cells) : std::nullopt) {
          orbits.add(*found);
          last_success_ = ticks_;
          result_.permutations.push_back(std::move(*found));
        }
        left_.undo(mark);
        right_.undo(cells);
      }
      result_.bits += std::log2(double(orbits.size(lit)));
    }
    std::reverse(result_.permutations.begin(), result_.permutations.end());
    return std::move(result_);
  }

 private:
  using Range = std::pair<uint32_t, uint32_t>;
  // A vertex that is singled out on the left, and the images that are left to try on the right.
  struct Guess {
    size_t cells_before, cells_after;
    Partition::Trace trace;
    Partition::Cell cell;
    Vertex first;
    std::vector<Vertex> others = {};
    size_t tried = 0;
  };

  bool has_time() {
    const uint64_t patience = patience_ * (result_.permutations.empty() ? 1 : effort::kHopeFactor);
    return !(result_.is_cut_short |= ticks_ > most_ticks_ || ticks_ - last_success_ > patience);
  }

  // Larger for the literal that is true less often, by the shares that the inequalities ask for.
  double rarity(Lit lit) const {
    std::vector<double> shares;
    for (Index i : meaning_.occurrences(lit)) {
      const Meaning::Inequality its = meaning_[i];
      const int64_t total =
          its.weights.empty() ? int64_t(its.literals.size())
                              : std::accumulate(its.weights.begin(), its.weights.end(), int64_t{});
      shares.push_back(double(total) / double(its.bound));
    }
    std::sort(shares.begin(), shares.end());
    return std::accumulate(shares.begin(), std::unique(shares.begin(), shares.end()), 0.0);
  }

  // The problem's own variables occur more often than those that a gate defines.
  std::vector<Range> first_cells() const {
    std::vector<std::tuple<size_t, double, uint32_t, uint32_t>> cells;
    for (uint32_t at = 0; at < graph_.literals;) {
      const Span<Vertex> members = left_.members(at);
      const uint32_t first = std::exchange(at, at + uint32_t(members.size()));
      if (members.size() > 1)
        cells.emplace_back(meaning_.uses(members[0]), rarity(members[0]), first, at);
    }
    std::sort(cells.rbegin(), cells.rend());
    std::vector<Range> ranges;
    for (const auto &cell : cells) ranges.emplace_back(std::get<2>(cell), std::get<3>(cell));
    return ranges;
  }

  // By the smallest cell, which finishes a row before it begins the next.
  void descend(uint32_t first, uint32_t end) {
    while (has_time()) {
      while (end > first && left_.is_alone(left_.at(end - 1))) end--;
      if (end == first) return;
      Span<Vertex> smallest;
      for (uint32_t at = end, compared = 0; at > first && compared++ < effort::kCellsCompared;) {
        const Span<Vertex> members = left_.members(at = left_.cell_of(left_.at(at - 1)));
        if (members.size() > 1 && (smallest.empty() || members.size() < smallest.size()))
          smallest = members;
        ticks_++;
      }
      ticks_ += smallest.size();
      fix(*std::min_element(smallest.begin(), smallest.end()));
    }
  }

  void fix(Lit lit) {
    const size_t before = left_.new_cells().size();
    base_.emplace_back(lit, before);
    right_.single_out(lit, left_.single_out(lit));
    std::vector<uint32_t> alone;
    for (size_t i = before; i < left_.new_cells().size(); i++) {
      const uint32_t cell = left_.new_cells()[i];
      for (uint32_t position : {cell - 1, cell}) {
        if (position < graph_.literals && left_.is_alone(left_.at(position)))
          alone.push_back(position);
      }
    }
    std::sort(alone.rbegin(), alone.rend());
    rank(lit);
    for (uint32_t position : alone) rank(left_.at(position));
  }

  void rank(Lit lit) {
    if (ranks_[lit] != UINT32_MAX) return;
    if (lit != base_.back().first && meaning_.uses(lit) && rarity(negated(lit)) > rarity(lit))
      lit = negated(lit);
    ticks_ += meaning_.uses(lit);
    ranks_[lit] = uint32_t(result_.chain.size()),
    ranks_[negated(lit)] = ranks_[lit] + graph_.literals;
    result_.chain.push_back(lit);
  }

  std::vector<Vertex> by_rank(Span<Vertex> cell, Vertex foremost) {
    std::vector<Vertex> sorted(cell.begin(), cell.end());
    ticks_ += 8 * sorted.size();
    std::sort(sorted.begin(), sorted.end(), [&](Vertex a, Vertex b) {
      return std::make_pair(a != foremost, rank_of(a)) < std::make_pair(b != foremost, rank_of(b));
    });
    return sorted;
  }

  uint64_t rank_of(Vertex vertex) const {
    return uint64_t{vertex < graph_.literals ? ranks_[vertex] : UINT32_MAX} << 32 | vertex;
  }
  bool differs(Vertex vertex) const { return left_.cell_of(vertex) != right_.cell_of(vertex); }

  // The literals whose cells differ. All are in cells that are newer than so many.
  std::vector<Lit> differences(size_t cells) {
    std::vector<Lit> all;
    seen_.clear();
    for (const Partition *side : {&left_, &right_}) {
      ticks_ += side->new_cells().size() - cells;
      for (size_t i = cells; i < side->new_cells().size(); i++) {
        const Partition::Cell cell = side->new_cells()[i];
        for (Lit lit : cell < graph_.literals ? side->members(cell) : Span<Vertex>()) {
          ticks_++;
          if (differs(lit) && seen_.add(lit)) all.push_back(lit);
        }
      }
    }
    return all;
  }

  // The nearest vertex that need not move, but is not yet known to stay.
  std::optional<Vertex> bystander(Vertex start) {
    std::vector<Vertex> reached{start};
    seen_.clear();
    seen_.add(start);
    for (size_t next = 0; next < reached.size(); next++) {
      for (const auto &edge : graph_.edges[reached[next]]) {
        ticks_++;
        if (left_.is_alone(edge.to) || !seen_.add(edge.to)) continue;
        if (!differs(edge.to)) return edge.to;
        reached.push_back(edge.to);
      }
    }
    return std::nullopt;
  }

  // The next vertex to map, and its likeliest image. Swaps are closed, and all else stays if it
  // can.
  std::optional<std::pair<Vertex, Vertex>> next_pair(Span<Lit> different) {
    std::optional<Vertex> open;
    for (Lit lit : different) {
      if (left_.is_alone(lit)) continue;
      const Vertex origin = left_.at(right_.cell_of(lit));
      if (right_.is_alone(lit) && right_.cell_of(origin) == left_.cell_of(lit))
        return {{lit, origin}};
      if (!open || rank_of(lit) < rank_of(*open)) open = lit;
    }
    for (size_t i = 0; !open && i < different.size(); i++) {
      if (const auto staying = bystander(different[i])) return {{*staying, *staying}};
    }
    if (!open) return std::nullopt;
    if (const auto staying = bystander(*open)) return {{*staying, *staying}};
    const Span<Vertex> images = right_.members(left_.cell_of(*open));
    const auto is_likelier = [&](Vertex a, Vertex b) { return rank_of(a) < rank_of(b); };
    ticks_ += images.size();
    return {{*open, *std::min_element(images.begin(), images.end(), is_likelier)}};
  }

  std::optional<Permutation> as_it_stands(Span<Lit> different) {
    std::vector<Permutation::Move> moves;
    for (Lit lit : different) {
      if (!left_.is_alone(lit)) return std::nullopt;
      moves.emplace_back(lit, right_.at(left_.cell_of(lit)));
    }
    Permutation permutation(std::move(moves));
    if (different.empty() || !meaning_.is_symmetric_under(permutation, ticks_)) return std::nullopt;
    return permutation;
  }

  // False once the guess has no image left.
  bool try_next_image(Guess &guess, int &wrong) {
    for (; wrong < effort::kWrongGuesses; wrong++) {
      left_.undo(guess.cells_after);
      right_.undo(guess.cells_before);
      if (guess.tried == 1) guess.others = by_rank(right_.members(guess.cell), guess.first);
      if (guess.tried && guess.tried == guess.others.size()) break;
      const Vertex image = guess.tried++ ? guess.others[guess.tried - 1] : guess.first;
      if (right_.single_out(image, guess.trace)) return true;
    }
    return false;
  }

  // From two partitions that have the same trace since so many cells.
  std::optional<Permutation> complete(size_t cells) {
    std::vector<Guess> guesses;
    for (int wrong = 0; has_time();) {
      const std::vector<Lit> different = differences(cells);
      if (auto found = as_it_stands(different)) return found;
      if (const auto pair = next_pair(different)) {
        const size_t before = left_.new_cells().size();
        const Partition::Cell cell = left_.cell_of(pair->first);
        Partition::Trace trace = left_.single_out(pair->first);
        guesses.push_back({before, left_.new_cells().size(), std::move(trace), cell, pair->second});
      } else {
        wrong++;
      }
      while (!guesses.empty() && !try_next_image(guesses.back(), wrong)) guesses.pop_back();
      if (guesses.empty()) break;
    }
    return std::nullopt;
  }

  Meaning &meaning_;
  const ColouredGraph graph_;
  uint64_t ticks_ = 0;
  Partition left_, right_;
  const uint64_t most_ticks_, patience_;
  uint64_t last_success_ = ticks_;
  std::vector<std::pair<Lit, size_t>> base_;  // each with the number of new cells before it
  std::vector<uint32_t> ranks_;               // by literal; those of the chain come first
  Marks seen_;
  Generators result_;
};

}  // namespace

Generators find_generators(Meaning &meaning, const std::vector<bool> &is_frozen, uint64_t ticks,
                           Control &control) {
  return GeneratorSearch(meaning, is_frozen, ticks, control).run();
}

}  // namespace pz
