#include "arguments/inequalities.hpp"

#include <algorithm>
#include <queue>
#include <tuple>

#include "arguments/effort.hpp"
#include "base/places.hpp"
#include "constraints/effort.hpp"

namespace pz {
namespace {

// For each constraint the one over the negations of its literals, or kNoIndex.
std::vector<uint32_t> find_twins(const Constraints &system) {
  static_assert(Places::kNone == kNoIndex);
  Places by_literals(system.size());
  for (uint32_t i = 0; i < system.size(); i++) by_literals.add(hash_of(system[i].literals), i);
  std::vector<uint32_t> twins;
  for (const Constraint &constraint : system)
    twins.push_back(by_literals.find(hash_of(constraint.literals, 1)));
  return twins;
}

// Which of a variable's constraints get each other.
enum class Pairing {
  longest,      // from the longest down, and if possible not the two sides of one equation
  covering,     // the same, but first those that cover most of what clauses ask for
  longest_only  // just the two longest
};

// Greedy set cover, by the clauses that ask for literals which no earlier constraint bounds.
std::vector<int64_t> covering_gains(const Constraints &system, Survey &survey) {
  std::vector<bool> is_bounded(survey.literal_count());
  Marks askers(survey.formula.size());
  const auto gain = [&](const Constraint &constraint) {
    int64_t asked = 0;
    askers.clear();
    survey.spend(8 + 2 * constraint.literals.size());
    for (Lit lit : constraint.literals) {
      const Index home = survey.home(negated(lit));
      asked += !is_bounded[lit] && home != kNoIndex && askers.add(home);
    }
    return (asked << 20) / constraint.slack() - constraint.size();
  };
  std::vector<int64_t> gains;
  std::priority_queue<std::pair<int64_t, uint32_t>> queue;
  for (uint32_t i = 0; i < system.size(); i++) {
    const bool is_bound = system[i].bound > 1 && system[i].slack();
    gains.push_back(is_bound ? gain(system[i]) : int64_t{system[i].size()} << 20);
    if (is_bound) queue.emplace(gains[i], i);
  }
  while (!queue.empty() && survey.has_time()) {
    const auto [before, i] = queue.top();
    queue.pop();
    gains[i] = gain(system[i]);
    if (gains[i] < before) queue.emplace(gains[i], i);
    for (Lit lit : gains[i] < before ? Span<Lit>() : system[i].literals) is_bounded[lit] = true;
  }
  return gains;
}

class Shortage {
 public:
  Shortage(const Constraints &system, Span<uint32_t> twins, Pairing pairing, Survey &survey)
      : system_(system),
        survey_(survey),
        missing_(system.size()),
        seen_(system.size()),
        reached_by_(system.size()) {
    pair_literals(twins, pairing);
    incident_ = Lists<uint32_t>(system.size(), [&](auto put) {
      for (uint32_t i = 0; i < edges_.size(); i++) {
        put(edges_[i].owner, i);
        put(edges_[i].other, i);
      }
    });
    for (uint32_t i = 0; i < system.size(); i++)
      missing_[i] = int64_t(incident_[i].size()) - system[i].slack();
    for (Edge &edge : edges_) {
      if (missing_[edge.other] > missing_[edge.owner]) std::swap(edge.owner, edge.other);
      missing_[edge.owner]--;
    }
  }

  std::optional<Sum> find() {
    for (uint32_t start = 0; start < system_.size(); start++) {
      while (missing_[start] > 0) {
        if (!survey_.has_time()) return std::nullopt;
        if (augment(start)) continue;
        Sum sum;
        for (uint32_t constraint : queue_) sum.push_back({constraint, 1});
        return sum;
      }
    }
    return std::nullopt;
  }

  // After a search that has found no shortage: each variable as its first pair's owner wants it.
  std::vector<Lit> shares() const {
    std::vector<Lit> literals;
    for (const Edge &edge : edges_) {
      if (literals.empty() || level_of(literals.back()) != level_of(edge.lit))
        literals.push_back(edge.owner == edge.holder ? edge.lit : negated(edge.lit));
    }
    return literals;
  }

 private:
  struct Edge {
    Edge(Lit its_lit, uint32_t with, uint32_t against)
        : owner(with), other(against), holder(with), lit(its_lit) {}

    uint32_t owner, other, holder;  // the holder has the literal, whoever owns it
    Lit lit;
  };

  // Among cliques of one strength the choice goes by the clauses that ask for their literals, which
  // gives every colour of a graph the same one.
  void pair_literals(Span<uint32_t> twins, Pairing pairing) {
    std::vector<std::tuple<bool, int64_t, uint64_t, uint32_t>> ranked;
    const std::vector<int64_t> gains =
        pairing == Pairing::covering ? covering_gains(system_, survey_) : std::vector<int64_t>();
    for (uint32_t i = 0; i < system_.size(); i++) {
      const Constraint &constraint = system_[i];
      uint64_t hash = 0;
      for (Lit lit : constraint.literals) hash += scrambled(survey_.home(negated(lit)));
      int64_t rank = gains.empty() ? constraint.size() : gains[i];
      const bool may_be_stray = constraint.bound == 1 && twins[i] == kNoIndex &&
                                constraint.literals.size() <= effort::kLongAlo;
      rank = 2 * rank + (twins[i] != kNoIndex);
      constraint.slack() ? ranked.emplace_back(may_be_stray, -rank, hash, i)
                         : ranked.emplace_back(false, INT64_MIN, hash, i);
      survey_.spend(16 + 4 * constraint.literals.size());
    }
    std::sort(ranked.begin(), ranked.end());
    const Lists<uint32_t> holders(survey_.literal_count(), [&](auto put) {
      for (const auto &entry : ranked) {
        for (Lit lit : system_[std::get<3>(entry)].literals) put(lit, std::get<3>(entry));
      }
    });
    std::vector<uint32_t> left, unpaired;
    for (Lit lit = 0; lit < survey_.literal_count(); lit += 2) {
      const Span<uint32_t> own = holders[lit], against = holders[negated(lit)];
      if (pairing == Pairing::longest_only) {
        if (!own.empty() && !against.empty()) edges_.push_back({lit, own[0], against[0]});
        continue;
      }
      left.assign(against.begin(),
                  against.begin() + std::min(against.size(), effort::kPairsPerVariable));
      unpaired.clear();
      for (size_t i = 0; i < std::min(own.size(), effort::kPairsPerVariable) && !left.empty();
           i++) {
        // The two sides of an equation add up to nothing, so each goes with another if it can.
        const auto found = std::find_if(left.begin(), left.end(), [&](uint32_t other) {
          const bool is_shorter = system_[own[i]].size() <= system_[other].size();
          const std::vector<Lit> &literals = system_[is_shorter ? own[i] : other].literals;
          const Span<uint32_t> also = holders[negated(
              level_of(literals[0]) == level_of(lit) ? literals.back() : literals[0])];
          survey_.spend(4 + also.size());
          return literals.size() == 1 ||
                 std::find(also.begin(), also.end(), is_shorter ? other : own[i]) == also.end();
        });
        found == left.end() ? unpaired.push_back(own[i]) : edges_.push_back({lit, own[i], *found});
        if (found != left.end()) left.erase(found);
      }
      for (size_t i = 0; i < std::min(left.size(), unpaired.size()); i++)
        edges_.push_back({lit, unpaired[i], left[i]});
    }
  }

  // Looks for a constraint with a variable to spare, and passes variables along the way from it.
  bool augment(uint32_t start) {
    seen_.clear();
    seen_.add(start);
    queue_.assign(1, start);
    for (size_t i = 0; i < queue_.size(); i++) {
      survey_.spend(incident_[queue_[i]].size());
      for (uint32_t edge : incident_[queue_[i]]) {
        uint32_t at = edges_[edge].owner;
        if (!seen_.add(at)) continue;
        reached_by_[at] = edge;
        queue_.push_back(at);
        if (missing_[at] >= 0) continue;
        missing_[at]++;
        missing_[start]--;
        while (at != start) {
          Edge &passed = edges_[reached_by_[at]];
          std::swap(passed.owner, passed.other);
          at = passed.owner;
        }
        return true;
      }
    }
    return false;
  }

  const Constraints &system_;
  Survey &survey_;
  std::vector<Edge> edges_;
  Lists<uint32_t> incident_;
  std::vector<int64_t> missing_;
  Marks seen_;
  std::vector<uint32_t> reached_by_, queue_;
};

}  // namespace

Constraints inequalities_of(Survey &survey) {
  Constraints system;
  std::vector<bool> is_held(survey.literal_count());
  Places clauses(survey.found.size() + survey.formula.size());
  const auto add = [&](Constraint constraint) {
    if (constraint.bound == 1 && !clauses.add(hash_of(constraint.literals))) return;
    for (Lit lit : constraint.literals) is_held[lit] = true;
    system.push_back(std::move(constraint));
  };
  for (const Constraint &constraint : survey.found) {
    if (constraint.relation == PZ_AT_LEAST) add(constraint);
  }
  // First the clauses that they oppose, then the short ones that those oppose in turn.
  std::vector<bool> is_taken = survey.is_covered;
  for (size_t longest : {SIZE_MAX, size_t{2}}) {
    const std::vector<bool> was_held = is_held;
    for (Index i = 0; i < survey.formula.size() && !system.empty(); i++) {
      const Span<Lit> clause = survey.formula[i];
      if (is_taken[i] || clause.empty() || clause.size() > longest) continue;
      const auto opposed = std::count_if(clause.begin(), clause.end(),
                                         [&](Lit lit) { return was_held[negated(lit)]; });
      if (2 * size_t(opposed) <= clause.size()) continue;
      is_taken[i] = true;
      add(at_least_one(clause));
    }
  }
  return system;
}

std::optional<Sum> find_shortage(const Constraints &system, Survey &survey,
                                 std::vector<Lit> &guess) {
  const std::vector<uint32_t> twins = find_twins(system);
  for (Pairing pairing : {Pairing::longest, Pairing::covering, Pairing::longest_only}) {
    if (system.empty() || !survey.has_time()) break;
    Shortage shortage(system, twins, pairing, survey);
    if (auto sum = shortage.find()) return sum;
    if (pairing == Pairing::longest && survey.time_left()) guess = shortage.shares();
  }
  return std::nullopt;
}

bool has_fractional_solution(const Constraints &system, Survey &survey) {
  // In fixed point, so that every machine comes to the same end.
  constexpr int64_t kOne = 1 << 20;
  std::vector<int64_t> values(survey.literal_count(), kOne / 2);
  const auto shortfall = [&](const Constraint &constraint) {
    int64_t gap = constraint.bound * kOne;
    for (Lit lit : constraint.literals) gap -= values[lit];
    survey.spend(1 + constraint.literals.size() / 2);
    return std::max<int64_t>(gap, 0);
  };
  while (survey.time_left()) {
    survey.context.control.check();
    int64_t total = 0;
    for (const Constraint &constraint : system) {
      const int64_t gap = shortfall(constraint);
      if (!gap) continue;
      total += gap;
      const auto open = std::count_if(constraint.literals.begin(), constraint.literals.end(),
                                      [&](Lit lit) { return values[lit] < kOne; });
      for (Lit lit : constraint.literals) {
        values[lit] =
            std::min(kOne, values[lit] + 3 * gap / (2 * open) + 1);  // overshooting is quicker
        values[negated(lit)] = kOne - values[lit];
      }
    }
    if (total * effort::kNearlyFeasible < kOne) return true;
  }
  return false;
}

Constraints equations_of(const Constraints &system) {
  const std::vector<uint32_t> twins = find_twins(system);
  Constraints equations;
  for (uint32_t i = 0; i < system.size(); i++) {
    if (twins[i] > i) continue;
    const Constraint &a = system[i], &b = system[twins[i]];
    if (a.bound != b.slack() || a.support.empty() != b.support.empty()) continue;
    equations.push_back({PZ_EXACTLY, a.literals, a.bound, a.support});
    equations.back().support.insert(equations.back().support.end(), b.support.begin(),
                                    b.support.end());
  }
  return equations;
}

}  // namespace pz
