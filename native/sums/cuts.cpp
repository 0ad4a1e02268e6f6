// Three kinds of cut. Halves: some rows add up to even weights and an odd bound (Caprara and
// Fischetti, 1996; found by elimination modulo 2, as by Koster, Zymolka and Kutschka, 2009).
// Covers: one row with weights, divided by one of them. Cliques: literals of which no two can be
// true.
#include "sums/cuts.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "sums/effort.hpp"

namespace pz {
namespace {

class Separation {
 public:
  Separation(Rows &rows, const Point &point, Totals &totals, Level levels)
      : rows_(rows), point_(point), totals_(totals), levels_(levels) {}

  void find_halves(Span<RowId> listed, Span<Level> columns) {
    std::vector<RowId> tight;
    for (RowId row : listed) {
      if (point_.room_in(rows_[row]) < effort::kTolerance) tight.push_back(row);
    }
    // The bits of an equation: the fractional variables, the others, the bound, and the rows in it.
    std::vector<size_t> bit_of(levels_);
    size_t bits = 0, fractional = 0;
    for (bool is_fractional : {true, false}) {
      for (Level level : columns) {
        if (point_.is_fractional(positive(level)) == is_fractional) bit_of[level] = bits++;
      }
      if (is_fractional) fractional = bits;
    }
    const size_t words = (bits + tight.size()) / 64 + 1;
    if (words * tight.size() > effort::kCutTicks) return;
    std::vector<Bits> equations(tight.size(), Bits(words));
    for (size_t i = 0; i < tight.size(); i++) {
      const Constraint &row = rows_[tight[i]];
      bool is_odd = row.bound & 1;
      for (size_t at = 0; at < row.literals.size(); at++) {
        const Lit lit = row.literals[at];
        if (!(row.weight(at) & 1)) continue;
        flip(equations[i], bit_of[level_of(lit)]);
        is_odd ^= point_.is_fractional(lit) ? is_negative(lit) : point_[lit] > 0.5;
      }
      if (is_odd) flip(equations[i], bits);
      flip(equations[i], bits + 1 + i);
    }
    // Sums that are even in all variables lose nothing anywhere, so they have a turn of their own.
    const uint64_t limit = rows_.ticks + effort::kCutTicks;
    for (size_t bit = 0; bit <= bits && rows_.ticks < limit; bit++) {
      if (bit == fractional || bit == bits) halve_odd_ones(equations, tight, bits, bit == bits);
      if (bit < bits) eliminate(equations, bit);
    }
  }

  void find_covers(Span<RowId> listed) {
    for (RowId row : listed) {
      const Constraint &inequality = rows_[row];
      if (inequality.weights.empty() || row >= rows_.premises()) continue;
      std::vector<int64_t> divisors{inequality.weights[0]};
      for (size_t i = 0; i < inequality.literals.size(); i++) {
        if (point_.is_fractional(inequality.literals[i])) divisors.push_back(inequality.weights[i]);
      }
      divisors.resize(std::min(divisors.size(), effort::kCutsPerRound));
      std::optional<Step> best;
      for (int64_t divisor : divisors) {
        Step cut{PZ_ROUNDING, {{row, 1}}, divisor, rounded(inequality, divisor)};
        if (!best || depth_of(cut.result) > depth_of(best->result)) best = std::move(cut);
      }
      offer(std::move(*best));
    }
  }

  void find_cliques(Span<Level> columns) {
    std::vector<Lit> seeds;
    for (Level level : columns) {
      for (Lit lit : {positive(level), negated(positive(level))}) {
        if (point_.is_fractional(lit)) seeds.push_back(lit);
      }
    }
    sort_by_value(seeds);
    Marks is_near(2 * size_t(levels_)), is_taken(2 * size_t(levels_));
    const uint64_t limit = rows_.ticks + effort::kCutTicks;
    for (size_t i = 0; i < seeds.size() && rows_.ticks < limit; i++) {
      if (is_taken.has(seeds[i])) continue;
      std::vector<Lit> clique{seeds[i]}, candidates;
      for_each_rival(seeds[i], is_near, [&](Lit rival) { candidates.push_back(rival); });
      sort_by_value(candidates);
      double value = point_[seeds[i]];
      while (!candidates.empty() && clique.size() < effort::kLargestClique &&
             (point_[candidates[0]] > effort::kTolerance || value > 1 + effort::kLeastViolation)) {
        value += point_[clique.emplace_back(candidates[0])];
        for_each_rival(clique.back(), is_near, [](Lit) {});
        const auto is_far = [&](Lit lit) { return !is_near.has(lit); };
        candidates.erase(std::remove_if(candidates.begin(), candidates.end(), is_far),
                         candidates.end());
      }
      if (value <= 1 + effort::kLeastViolation || clique.size() < 3) continue;
      for (Lit lit : clique) is_taken.add(lit);
      offer({PZ_CLIQUE, witnesses_of(clique), 0, at_most(1, clique)});
    }
  }

  std::vector<Step> deepest() {
    std::stable_sort(found_.begin(), found_.end(),
                     [](const auto &a, const auto &b) { return a.first > b.first; });
    std::vector<Step> cuts;
    for (size_t i = 0; i < std::min(found_.size(), effort::kCutsPerRound); i++)
      cuts.push_back(std::move(found_[i].second));
    return cuts;
  }

 private:
  using Bits = std::vector<uint64_t>;

  static void flip(Bits &bits, size_t bit) { bits[bit / 64] ^= uint64_t{1} << bit % 64; }
  static bool has(const Bits &bits, size_t bit) { return bits[bit / 64] >> bit % 64 & 1; }

  // The equation that it takes is gone afterwards.
  void eliminate(std::vector<Bits> &equations, size_t bit) {
    rows_.ticks += equations.size();
    const auto holds_it = [&](const Bits &equation) { return has(equation, bit); };
    const auto first = std::find_if(equations.begin(), equations.end(), holds_it);
    if (first == equations.end()) return;
    for (auto other = first + 1; other != equations.end(); ++other) {
      if (!holds_it(*other)) continue;
      for (size_t word = bit / 64; word < first->size(); word++) (*other)[word] ^= (*first)[word];
      rows_.ticks += first->size() / 4;
    }
    equations.erase(first);
  }

  void halve_odd_ones(const std::vector<Bits> &equations, Span<RowId> tight, size_t bound_bit,
                      bool is_lossless) {
    size_t left = effort::kCutsPerRound;
    for (const Bits &equation : equations) {
      if (!has(equation, bound_bit) || !left) continue;
      left--;
      Sum sum;
      for (size_t i = 0; i < tight.size(); i++) {
        if (has(equation, bound_bit + 1 + i)) sum.push_back({tight[i], 1});
      }
      for (const Summand &summand : sum) totals_.add(rows_[summand.constraint], 1);
      offer({PZ_ROUNDING, std::move(sum), 2, rounded(totals_.take(), 2)}, is_lossless);
    }
  }

  // Each weight goes up to a multiple or, at the bound's expense, down: whichever loses less here.
  Constraint rounded(const Constraint &inequality, int64_t divisor) {
    Constraint cut{PZ_AT_LEAST, {}, inequality.bound, {}};
    for (size_t i = 0; i < inequality.literals.size(); i++) {
      const Lit lit = inequality.literals[i];
      const int64_t rest = inequality.weight(i) % divisor;
      const bool goes_up =
          rest && double(divisor - rest) * point_[lit] <= double(rest) * (1 - point_[lit]);
      cut.bound -= goes_up ? 0 : rest;
      if (const int64_t weight = inequality.weight(i) / divisor + goes_up) {
        cut.literals.push_back(lit);
        cut.weights.push_back(weight);
      }
    }
    rows_.ticks += 4 * inequality.literals.size();
    cut.bound = cut.bound > 0 ? (cut.bound - 1) / divisor + 1 : 0;
    if (cut.total() == cut.size()) cut.weights.clear();
    return cut;
  }

  // Its distance from the point.
  double depth_of(const Constraint &cut) const {
    double squares = 1e-9;
    for (size_t i = 0; i < cut.literals.size(); i++) squares += std::pow(double(cut.weight(i)), 2);
    return -point_.room_in(cut) / std::sqrt(squares);
  }

  void offer(Step cut, bool comes_first = false) {
    const Constraint &result = cut.result;
    if (point_.room_in(result) < -effort::kLeastViolation && result.total() <= kHeaviest &&
        result.bound <= kHeaviest && known_.insert(hash_of(result.literals)).second)
      found_.emplace_back(depth_of(result) + comes_first, std::move(cut));
  }

  void sort_by_value(std::vector<Lit> &literals) {
    rows_.ticks += 8 * literals.size();
    std::stable_sort(literals.begin(), literals.end(),
                     [&](Lit a, Lit b) { return point_[a] > point_[b]; });
  }

  bool is_at_most_one(RowId row) const {
    return row < rows_.premises() && rows_[row].lets_one_be_false();
  }

  // It marks them too.
  template <class Visit>
  void for_each_rival(Lit lit, Marks &marks, Visit visit) {
    marks.clear();
    for (const auto &occurrence : rows_.occurrences(negated(lit))) {
      rows_.ticks += 4;
      if (!is_at_most_one(occurrence.row)) continue;
      rows_.ticks += rows_[occurrence.row].literals.size();
      for (Lit other : rows_[occurrence.row].literals) {
        if (other != negated(lit) && marks.add(negated(other))) visit(negated(other));
      }
    }
  }

  Sum witnesses_of(Span<Lit> clique) const {
    std::vector<RowId> met;
    for (Lit lit : clique) {
      for (const auto &occurrence : rows_.occurrences(negated(lit))) {
        if (is_at_most_one(occurrence.row)) met.push_back(occurrence.row);
      }
    }
    std::sort(met.begin(), met.end());
    Sum sum;
    for (size_t i = 1; i < met.size(); i++) {
      if (met[i] == met[i - 1] && (sum.empty() || sum.back().constraint != met[i]))
        sum.push_back({met[i], 1});
    }
    return sum;
  }

  Rows &rows_;
  const Point &point_;
  Totals &totals_;
  const Level levels_;
  std::vector<std::pair<double, Step>> found_;
  std::unordered_set<uint64_t> known_;
};

}  // namespace

std::vector<Step> find_cuts(Rows &rows, Span<RowId> listed, Span<Level> columns, const Point &point,
                            Totals &totals, Level levels) {
  Separation separation(rows, point, totals, levels);
  separation.find_cliques(columns);
  separation.find_halves(listed, columns);
  separation.find_covers(listed);
  return separation.deepest();
}

}  // namespace pz
