// The linear equations that some points satisfy. It works modulo a prime, and so only suggests.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <vector>

namespace pz {

class Hull {
 public:
  explicit Hull(size_t dimensions) : rows_(dimensions) {}

  size_t equations() const { return rows_.size() - rank_; }

  // False if the point was in the hull.
  bool add(std::vector<int64_t> point) {
    for (int64_t &entry : point) entry = (entry % kPrime + kPrime) % kPrime;
    for (size_t pivot = 0; pivot < rows_.size(); pivot++) {
      const int64_t factor = point[pivot];
      if (!factor) continue;
      if (rows_[pivot].empty()) {
        const int64_t scale = inverse(factor);
        for (int64_t &entry : point) entry = entry * scale % kPrime;
        rows_[pivot] = std::move(point);
        rank_++;
        return true;
      }
      for (size_t i = pivot; i < point.size(); i++)
        point[i] = (point[i] + (kPrime - factor) * rows_[pivot][i]) % kPrime;
    }
    return false;
  }

  // Of an equation with the last dimension in it, all below the limit. None if there is no such.
  std::vector<int64_t> factors(int64_t limit) const {
    if (!rows_.back().empty()) return {};
    std::vector<int64_t> solution(rows_.size());
    solution.back() = 1;
    for (size_t pivot = rows_.size(); pivot-- > 0;) {
      for (size_t i = pivot + 1; i < rows_[pivot].size(); i++)
        solution[pivot] = (solution[pivot] + (kPrime - solution[i]) * rows_[pivot][i]) % kPrime;
    }
    for (int64_t scale = 1; scale < limit; scale++) {
      std::vector<int64_t> scaled;
      for (int64_t entry : solution) {
        const int64_t factor = (entry * scale + kPrime / 2) % kPrime - kPrime / 2;
        if (std::abs(factor) >= limit) break;
        scaled.push_back(factor);
      }
      if (scaled.size() == solution.size()) return scaled;
    }
    return {};
  }

  static constexpr int64_t kPrime = INT32_MAX;

 private:
  static int64_t inverse(int64_t base) {
    int64_t power = 1;
    for (int64_t rest = kPrime - 2; rest; rest /= 2, base = base * base % kPrime)
      power = rest % 2 ? power * base % kPrime : power;
    return power;
  }

  std::vector<std::vector<int64_t>> rows_;  // by pivot
  size_t rank_ = 0;
};

}  // namespace pz
