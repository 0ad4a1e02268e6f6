// Parity constraints: those that are spelled out, and those that a small window of variables hides.
#include <algorithm>
#include <array>
#include <unordered_set>

#include "constraints/effort.hpp"
#include "constraints/survey.hpp"
#include "verifier/effort.hpp"

namespace pz {
namespace {

// A bit for each negative literal; -1 if the clauses have different variables.
int64_t signs_within(Span<Lit> clause, Span<Lit> like) {
  if (clause.size() != like.size()) return -1;
  int64_t signs = 0;
  for (size_t i = 0; i < clause.size(); i++) {
    if (level_of(clause[i]) != level_of(like[i])) return -1;
    signs |= int64_t(is_negative(clause[i])) << i;
  }
  return signs;
}

// The models of the clauses that lie within a few variables, as a truth table.
class Window {
 public:
  explicit Window(Survey &survey)
      : survey_(survey),
        inside_(survey.numbering.size()),
        pulls_(survey.numbering.size()),
        met_(survey.formula.size()),
        missing_(survey.formula.size()) {}

  // Adds, again and again, the variable that does most to bring further clauses within.
  void grow_from(Span<Lit> seed) {
    inside_.clear();
    met_.clear();
    variables_.clear();
    touching_.clear();
    clauses.clear();
    for (Lit lit : seed) enter(level_of(lit));
    for (Level next; variables_.size() < effort::kWindow && (next = most_pulled()) != kNoLevel;)
      enter(next);
  }

  // The equations of the models' affine hull.
  Constraints parities() {
    std::array<uint64_t, kWords> models;
    models.fill(UINT64_MAX);
    for (Index clause : clauses) exclude(models, survey_.formula[clause]);
    survey_.spend(kWords * clauses.size());

    // Each model that breaks an equation of the basis is cancelled out of the others with it.
    const uint32_t constant = 1u << variables_.size();
    std::vector<uint32_t> basis;
    for (uint32_t bit = 1; bit <= constant; bit *= 2) basis.push_back(bit);
    for (uint32_t step = 0; step < constant && !basis.empty(); step++) {
      const uint32_t point = step * 0x9E5u & (constant - 1);  // scattered, to end sooner
      if (!(models[point / 64] >> point % 64 & 1)) continue;
      survey_.spend(basis.size());
      uint32_t broken = 0;
      for (uint32_t &equation : basis) {
        if (!__builtin_parity(equation & (point | constant))) continue;
        if (!broken) broken = equation;
        equation ^= broken;
      }
      basis.erase(std::remove(basis.begin(), basis.end(), 0), basis.end());
    }

    Constraints all;
    for (uint32_t equation : basis) {
      Constraint parity{PZ_PARITY, {}, equation >= constant, clauses};
      for (size_t i = 0; i < variables_.size(); i++) {
        if (equation >> i & 1) parity.literals.push_back(positive(variables_[i]));
      }
      if (parity.size()) all.push_back(std::move(parity));
    }
    return all;
  }

  std::vector<Index> clauses;

 private:
  static constexpr size_t kWords = (size_t{1} << effort::kWindow) / 64;

  void enter(Level variable) {
    inside_.add(variable);
    variables_.push_back(variable);
    for (Lit lit : {positive(variable), negated(positive(variable))}) {
      if (survey_.occurrences(lit).size() > effort::kWindowOccurrences) continue;
      survey_.spend(2 * survey_.occurrences(lit).size());
      for (Index clause : survey_.occurrences(lit)) {
        if (met_.add(clause)) {
          touching_.push_back(clause);
          missing_[clause] = uint32_t(survey_.formula[clause].size());
        }
        if (!--missing_[clause]) clauses.push_back(clause);
      }
    }
  }

  Level most_pulled() {
    const auto for_each_outside = [&](auto visit) {
      for (Index clause : touching_) {
        const uint32_t within = uint32_t(survey_.formula[clause].size()) - missing_[clause];
        if (!missing_[clause] || missing_[clause] + variables_.size() > effort::kWindow) continue;
        for (Lit lit : survey_.formula[clause]) {
          if (!inside_.has(level_of(lit)))
            visit(level_of(lit), (within > 1 ? 64 * within : 8) / missing_[clause]);
        }
      }
    };
    survey_.spend(8 * touching_.size());
    Level best = kNoLevel;
    for_each_outside([&](Level variable, uint32_t) { pulls_[variable] = 0; });
    for_each_outside([&](Level variable, uint32_t pull) {
      pulls_[variable] += pull;
      if (best == kNoLevel || pulls_[variable] > pulls_[best]) best = variable;
    });
    return best;
  }

  void exclude(std::array<uint64_t, kWords> &models, Span<Lit> clause) const {
    uint64_t in_word = UINT64_MAX;
    size_t mask = 0, falsifying = 0;
    for (Lit lit : clause) {
      const auto i =
          std::find(variables_.begin(), variables_.end(), level_of(lit)) - variables_.begin();
      if (i < 6) {
        const uint64_t where_false = UINT64_MAX / ((uint64_t{1} << (1 << i)) + 1);
        in_word &= is_negative(lit) ? ~where_false : where_false;
      } else {
        mask |= size_t{1} << (i - 6);
        falsifying |= size_t{is_negative(lit)} << (i - 6);
      }
    }
    for (size_t word = 0; word < kWords; word++) {
      if ((word & mask) == falsifying) models[word] &= ~in_word;
    }
  }

  Survey &survey_;
  Marks inside_;
  std::vector<uint32_t> pulls_;
  Marks met_;
  std::vector<uint32_t> missing_;  // of a clause's variables, those that are not within
  std::vector<Level> variables_;
  std::vector<Index> touching_;
};

}  // namespace

void find_direct_parities(Survey &survey) {
  std::vector<std::pair<int64_t, Index>> members;
  for (Index i = 0; i < survey.formula.size(); i++) {
    // Of a constraint's clauses, just one has no negative literal but perhaps the first.
    const Span<Lit> seed = survey.formula[i];
    if (seed.size() < 2 || seed.size() > effort::kLongestParity || survey.is_covered[i] ||
        std::any_of(seed.begin() + 1, seed.end(), is_negative)) {
      continue;
    }
    const auto count = [&](Lit lit) {
      return survey.occurrences(lit).size() + survey.occurrences(negated(lit)).size();
    };
    const Lit rarest = *std::min_element(seed.begin(), seed.end(),
                                         [&](Lit a, Lit b) { return count(a) < count(b); });
    const size_t needed = size_t{1} << (seed.size() - 1);
    if (count(rarest) < needed) continue;
    if (!survey.has_time()) return;
    survey.spend(count(rarest));
    members.clear();
    for (Lit lit : {rarest, negated(rarest)}) {
      for (Index other : survey.occurrences(lit)) {
        const int64_t signs = signs_within(survey.formula[other], seed);
        if (signs >= 0 && __builtin_parityll(uint64_t(signs)) == is_negative(seed[0]))
          members.emplace_back(signs, other);
      }
    }
    if (members.size() < needed) continue;
    std::sort(members.begin(), members.end());
    size_t distinct = 0;
    for (size_t at = 0; at < members.size(); at++)
      distinct += !at || members[at].first != members[at - 1].first;
    if (distinct < needed) continue;
    // A binary clause may still serve as an inequality.
    for (const auto &member : members) survey.is_covered[member.second] = seed.size() > 2;
    survey.add({PZ_PARITY, {seed.begin(), seed.end()}, 1, {}});
  }
}

void find_hidden_parities(Survey &survey) {
  std::unordered_set<uint64_t> known;
  const auto is_new = [&](const Constraint &parity) {
    uint64_t hash = 0, odd = uint64_t(parity.bound);
    for (Lit lit : parity.literals) {
      hash += 2 * scrambled(level_of(lit));
      odd ^= is_negative(lit);
    }
    return known.insert(hash + odd).second;
  };
  for (const Constraint &constraint : survey.found) {
    if (constraint.relation == PZ_PARITY) is_new(constraint);
  }
  Window window(survey);
  std::vector<uint8_t> visits(survey.formula.size());
  for (Index i = 0; i < survey.formula.size(); i++) {
    const size_t size = survey.formula[i].size();
    if (size < 3 || size > effort::kWindow || survey.is_covered[i] ||
        visits[i] >= effort::kWindowVisits)
      continue;
    if (!survey.has_time()) return;
    window.grow_from(survey.formula[i]);
    for (Index clause : window.clauses) visits[clause] += visits[clause] < effort::kWindowVisits;
    for (Constraint &parity : window.parities()) {
      if (is_new(parity)) survey.add(std::move(parity));
    }
  }
}

}  // namespace pz
