// Many short lists that never change, in two arrays.
#pragma once

#include <cstdint>
#include <new>
#include <numeric>
#include <vector>

#include "base/span.hpp"

namespace pz {

template <class T>
class Lists {
 public:
  Lists() = default;

  // fill(put) calls put(list, value) for each value. It runs twice: to count, and to store.
  template <class Fill>
  Lists(size_t lists, Fill fill) : starts_(lists + 2) {
    size_t total = 0;
    fill([&](size_t list, const T &) { starts_[list + 2]++, total++; });
    if (total > UINT32_MAX) throw std::bad_alloc();
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    values_.resize(total);
    fill([&](size_t list, const T &value) { values_[starts_[list + 1]++] = value; });
  }

  Span<T> operator[](size_t list) const {
    return {values_.data() + starts_[list], starts_[list + 1] - starts_[list]};
  }

 private:
  std::vector<uint32_t> starts_;
  std::vector<T> values_;
};

// A set of small numbers that is emptied in constant time.
class Marks {
 public:
  explicit Marks(size_t size) : stamps_(size) {}

  void clear() { now_++; }
  bool has(size_t i) const { return stamps_[i] == now_; }
  // False if it was there already.
  bool add(size_t i) { return !has(i) && (stamps_[i] = now_); }
  void remove(size_t i) { stamps_[i] = 0; }

 private:
  std::vector<uint64_t> stamps_;
  uint64_t now_ = 1;
};

// For hashes that are summed over a set, and for choices that must repeat on every machine.
inline uint64_t scrambled(uint64_t value) {
  value = (value + 1) * 0x9E3779B97F4A7C15u;
  value = (value ^ value >> 29) * 0xBF58476D1CE4E5B9u;
  return value ^ value >> 32;
}

class Dice {
 public:
  void mix(uint64_t seed) { state_ = scrambled(state_ + seed); }
  uint64_t next() { return scrambled(state_++); }
  size_t below(size_t end) { return size_t(next() % end); }

  // Puts a random choice of count values first.
  template <class T>
  void draw(std::vector<T> &values, size_t count) {
    for (size_t i = 0; i < count; i++) std::swap(values[i], values[i + below(values.size() - i)]);
  }

 private:
  uint64_t state_ = 0;
};

}  // namespace pz
