// Equations with large weights defeat clause learning and linear programs alike. But what one half
// of the variables adds to them fixes what the other half must add (Horowitz and Sahni, 1974). So
// the assignments of one half go into a table, in which those of the other look up their partners.
//
// The key is a linear hash of all equations. A collision costs only time, as each pair is checked.
#include "engines/halves.hpp"

#include <algorithm>
#include <set>

#include "engines/effort.hpp"
#include "formula/problem.hpp"

namespace pz {
namespace {

// The rows whose opposite is a row too, one of each pair.
std::vector<Index> equations_of(const Problem &problem) {
  using Form = std::pair<int64_t, std::vector<std::pair<Lit, int64_t>>>;
  std::set<Form> opposites;
  std::vector<Index> equations;
  for (Index row = 0; row < problem.rows(); row++) {
    if (problem.terms(row).size() < 3) continue;  // there are many, and they say little
    Form form{problem.bound(row), {}};
    for (const auto &[lit, weight] : problem.terms(row)) form.second.emplace_back(lit, weight);
    std::sort(form.second.begin(), form.second.end());
    if (opposites.count(form)) equations.push_back(row);
    form.first = -form.first;
    for (auto &[lit, weight] : form.second) lit = negated(lit), form.first += weight;
    opposites.insert(std::move(form));
  }
  return equations;
}

class Halves {
 public:
  Halves(const Problem &problem, const pz_halves_task &task, Control &control)
      : problem_(problem),
        control_(control),
        account_(control),
        order_(problem.levels()),
        keys_(2 * size_t(problem.levels())),
        values_(problem.levels()),
        below_(task.below),
        work_left_(int64_t(task.work)) {
    // The second half then tries cheap assignments first, and those prune the others.
    std::iota(order_.begin(), order_.end(), 0);
    std::stable_sort(order_.begin(), order_.end(), [&](Level a, Level b) {
      return problem.cost(negated(problem.cheap(a))) < problem.cost(negated(problem.cheap(b)));
    });
    for (Index row = 0; row < problem.rows(); row++) {
      slacks_.push_back(-problem.bound(row));
      for (const auto &term : problem.terms(row)) slacks_.back() += term.weight;
    }
  }

  // False if its work has run out.
  bool search(const std::vector<Index> &equations) {
    if (std::any_of(slacks_.begin(), slacks_.end(), [](int64_t it) { return it < 0; })) return true;
    uint64_t wanted = 0;
    for (Index row : equations) {
      const uint64_t factor = scrambled(row) | 1;
      wanted += factor * uint64_t(problem_.bound(row));
      for (const auto &[lit, weight] : problem_.terms(row)) keys_[lit] += factor * uint64_t(weight);
    }
    fill_table();
    walk(order_.size(), split_, {}, [&](const Half &second) { meet(second, wanted - second.key); });
    return work_left_ >= 0;
  }

  bool has_model = false;
  std::vector<Lit> best;

 private:
  struct Half {
    uint64_t key;
    int64_t cost;
    uint64_t costly;  // for each of its last 64 places, whether the value is not the cheap one
  };

  Lit literal_at(size_t place, bool is_costly) const {
    return problem_.cheap(order_[place]) ^ Lit(is_costly);
  }

  // False if a row can't hold any more. Either way `retract` must follow.
  bool assign(Lit lit) {
    const Span<Problem::Use> uses = problem_.uses(negated(lit));
    int64_t signs = 0;
    for (const auto &[row, weight] : uses) signs |= slacks_[row] -= weight;
    values_[level_of(lit)] = lit;
    work_left_ -= int64_t(uses.size()) + effort::kWorkPerAssignment;
    return signs >= 0;
  }
  void retract(Lit lit) {
    for (const auto &[row, weight] : problem_.uses(negated(lit))) slacks_[row] += weight;
  }

  // Visits the assignments to the places from `end` down to `begin` that nothing rules out.
  template <class Visit>
  void walk(size_t end, size_t begin, const Half &so_far, const Visit &visit) {
    control_.check();
    if (end == begin) return visit(so_far);
    for (const bool is_costly : {false, true}) {
      const Lit lit = literal_at(end - 1, is_costly);
      const Half more{so_far.key + keys_[lit], so_far.cost + problem_.cost(lit),
                      so_far.costly << 1 | is_costly};
      if (more.cost >= below_ || work_left_ < 0) return;
      if (assign(lit)) walk(end - 1, begin, more, visit);
      retract(lit);
    }
  }

  // The first half grows while that leaves enough work and memory for the second.
  void fill_table() {
    const int64_t reserve = work_left_ - work_left_ / effort::kPartsPerTable;
    std::vector<Half> halves{Half{}};
    while (split_ < std::min<size_t>(64, order_.size() / 2) && work_left_ > reserve &&
           halves.size() <= effort::kMostHalves / 2) {
      account_.resize(2 * halves.size() * (2 * sizeof(Half) + sizeof(uint32_t)));
      halves.reserve(2 * halves.size());
      halves.clear();
      walk(++split_, 0, {}, [&](const Half &first) { halves.push_back(first); });
    }
    buckets_ = halves.size() + 1;
    table_ = Lists<Half>(buckets_, [&](auto put) {
      for (const Half &first : halves) put(scrambled(first.key) % buckets_, first);
    });
  }

  void meet(const Half &second, uint64_t key) {
    work_left_ -= effort::kWorkPerLookup;
    for (const Half &first : table_[scrambled(key) % buckets_]) {
      work_left_--;
      if (first.key != key || first.cost + second.cost >= below_) continue;
      control_.check();  // most of the table may share one key
      const auto lit = [&](size_t place) { return literal_at(place, first.costly >> place & 1); };
      size_t assigned = 0;
      bool holds = true;
      while (holds && assigned < split_) holds = assign(lit(assigned++));
      while (assigned) retract(lit(--assigned));
      if (holds) has_model = true, best = values_, below_ = first.cost + second.cost;
    }
  }

  const Problem &problem_;
  Control &control_;
  Reservation account_;
  std::vector<Level> order_;
  std::vector<uint64_t> keys_;  // by literal
  std::vector<Lit> values_;
  std::vector<int64_t> slacks_;
  int64_t below_, work_left_;
  size_t split_ = 0, buckets_ = 1;  // the places before the split are the first half
  Lists<Half> table_;
};

}  // namespace

pz_status halves(Context &context, const pz_halves_task &task, pz_halves_result &result) {
  const Problem problem(task.problem, context.control);
  const std::vector<Index> equations = equations_of(problem);
  result.has_weighted_equation = std::any_of(equations.begin(), equations.end(), [&](Index row) {
    return problem.terms(row)[0].weight > 1;
  });
  if (!task.work) return PZ_DONE;
  Halves search(problem, task, context.control);
  result.is_exhausted = search.search(equations);
  result.has_model = search.has_model;
  result.model = context.outputs.give(problem.numbering.externals(search.best));
  return PZ_DONE;
}

}  // namespace pz
