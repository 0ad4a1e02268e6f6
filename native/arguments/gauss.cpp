#include "arguments/gauss.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace pz {

Gauss::Gauss(const Constraints &equations, int32_t prime, int32_t modulus, Survey &survey)
    : equations_(equations),
      prime_(prime),
      modulus_(modulus),
      survey_(survey),
      account_(survey.context.control),
      is_pivot_(equations.size()),
      holders_(survey.numbering.size()),
      counts_(survey.numbering.size()) {
  for (const Constraint &equation : equations) {
    Row row{{}, int32_t(equation.bound % modulus)};
    for (Lit lit : equation.literals) {
      row.entries.push_back({level_of(lit), is_negative(lit) ? modulus - 1 : 1});
      if (is_negative(lit)) row.bound = (row.bound + modulus - 1) % modulus;
      holders_[level_of(lit)].push_back(uint32_t(rows_.size()));
      counts_[level_of(lit)]++;
    }
    std::sort(row.entries.begin(), row.entries.end(),
              [](Entry a, Entry b) { return a.variable < b.variable; });
    survey.spend(16 * row.entries.size());
    rows_.push_back(std::move(row));
  }
}

void Gauss::enqueue(Level variable) {
  if (counts_[variable]) queue_.emplace(counts_[variable], variable);
}

int32_t Gauss::factor_in(const Row &row, Level variable) const {
  const auto found = std::partition_point(row.entries.begin(), row.entries.end(),
                                          [&](Entry entry) { return entry.variable < variable; });
  return found != row.entries.end() && found->variable == variable ? found->factor : 0;
}

// The factor that leaves nothing of the row's left side but something of its right, or else 0.
int32_t Gauss::refuting_factor(const Row &row) const {
  int32_t divisor = modulus_;
  for (size_t i = 0; i < row.entries.size() && divisor > 1; i++)
    divisor = std::gcd(divisor, row.entries[i].factor);
  return row.bound % divisor ? modulus_ / divisor : 0;
}

// All factors that are left are multiples of unit, and a pivot's is no multiple of more.
uint32_t Gauss::choose_row(Level variable, int32_t unit) {
  std::vector<uint32_t> &rows = holders_[variable];
  survey_.spend(8 * rows.size());
  std::sort(rows.begin(), rows.end());
  rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
  const auto is_stale = [&](uint32_t row) {
    return is_pivot_[row] || !factor_in(rows_[row], variable);
  };
  rows.erase(std::remove_if(rows.begin(), rows.end(), is_stale), rows.end());
  uint32_t best = kNoIndex;
  for (uint32_t row : rows) {
    if (factor_in(rows_[row], variable) / unit % prime_ == 0) continue;
    if (best == kNoIndex || rows_[row].entries.size() < rows_[best].entries.size()) best = row;
  }
  return best;
}

void Gauss::add_to(uint32_t target, uint32_t source, Level variable) {
  Row &row = rows_[target];
  const Row &other = rows_[source];
  int32_t factor = 1;
  for (const int32_t own = factor_in(row, variable), theirs = factor_in(other, variable);
       (own + factor * theirs) % modulus_;)
    factor++;
  additions_.push_back({target, source, factor});
  scratch_.clear();
  auto at = row.entries.begin();
  for (const Entry &entry : other.entries) {
    while (at != row.entries.end() && at->variable < entry.variable) scratch_.push_back(*at++);
    const int32_t before =
        at != row.entries.end() && at->variable == entry.variable ? at++->factor : 0;
    const int32_t after = modulus_ == 2 ? !before : (before + factor * entry.factor) % modulus_;
    if (after) scratch_.push_back({entry.variable, after});
    if (after && !before) {
      holders_[entry.variable].push_back(target);
      counts_[entry.variable]++;
      bytes_ += 24;
    }
    if (before && !after) counts_[entry.variable]--;
  }
  scratch_.insert(scratch_.end(), at, row.entries.end());
  survey_.spend(16 + other.entries.size() + row.entries.size() / 2);
  row.entries.swap(scratch_);
  row.bound = (row.bound + factor * other.bound) % modulus_;
}

std::optional<Argument> Gauss::eliminate() {
  for (int32_t unit = 1; unit < modulus_; unit *= prime_) {
    for (Level variable = 0; variable < counts_.size(); variable++) enqueue(variable);
    while (!queue_.empty()) {
      const auto [count, variable] = queue_.top();
      queue_.pop();
      if (count != counts_[variable]) continue;
      if (!survey_.has_time()) return std::nullopt;
      account_.resize(bytes_ + 24 * additions_.size() + 16 * queue_.size());
      const uint32_t pivot = choose_row(variable, unit);
      if (pivot == kNoIndex) continue;
      is_pivot_[pivot] = true;
      pivots_.push_back({variable, pivot});
      for (uint32_t row : std::exchange(holders_[variable], {})) {
        if (row == pivot) continue;
        add_to(row, pivot, variable);
        if (refuting_factor(rows_[row])) return refutation(row);
      }
      survey_.spend(8 * rows_[pivot].entries.size());
      for (const Entry &entry : rows_[pivot].entries) {
        counts_[entry.variable]--;
        enqueue(entry.variable);
      }
    }
  }
  is_complete_ = true;
  return std::nullopt;
}

// From factors for the rows as they are to factors for the equations. A source never changes again.
Sum Gauss::unwind(std::vector<int32_t> factors) {
  survey_.spend((additions_.size() + factors.size()) / 2);
  for (size_t i = additions_.size(); i-- > 0;) {
    const Addition &addition = additions_[i];
    if (!factors[addition.target]) continue;
    factors[addition.source] =
        (factors[addition.source] + addition.factor * factors[addition.target]) % modulus_;
  }
  Sum sum;
  for (uint32_t i = 0; i < factors.size(); i++) {
    if (factors[i]) sum.push_back({i, factors[i]});
  }
  return sum;
}

Argument Gauss::refutation(uint32_t row) {
  std::vector<int32_t> factors(rows_.size());
  factors[row] = refuting_factor(rows_[row]);
  Sum sum = unwind(std::move(factors));
  int64_t divisor = modulus_;
  for (const Summand &summand : sum) divisor = std::gcd(divisor, summand.factor);
  for (Summand &summand : sum) summand.factor /= divisor;
  return Argument::of(equations_, {std::move(sum)}, int32_t(modulus_ / divisor));
}

std::optional<Sum> Gauss::sum_for(Span<Level> variables) {
  std::vector<bool> is_left(counts_.size());
  for (Level variable : variables) is_left[variable] = true;
  size_t left = variables.size();
  std::vector<int32_t> factors(rows_.size());
  survey_.spend(pivots_.size() / 2);
  for (size_t i = 0; i < pivots_.size() && left; i++) {
    if (!is_left[pivots_[i].variable]) continue;
    factors[pivots_[i].row] = 1;
    survey_.spend(rows_[pivots_[i].row].entries.size());
    for (const Entry &entry : rows_[pivots_[i].row].entries) {
      is_left[entry.variable].flip();
      is_left[entry.variable] ? left++ : left--;
    }
  }
  if (left) return std::nullopt;
  return unwind(std::move(factors));
}

}  // namespace pz
