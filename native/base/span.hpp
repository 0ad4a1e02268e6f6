// A read-only view of consecutive values; std::span needs C++20.
#pragma once

#include <cstddef>
#include <vector>

#include "interface/pysat_zdd.h"

namespace pz {

template <class T>
class Span {
 public:
  Span() = default;
  Span(const T *data, size_t size) : data_(data), size_(size) {}
  Span(const std::vector<T> &values) : Span(values.data(), values.size()) {}

  const T *begin() const { return data_; }
  const T *end() const { return data_ + size_; }
  size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  const T &operator[](size_t i) const { return data_[i]; }

 private:
  const T *data_ = nullptr;
  size_t size_ = 0;
};

inline Span<int32_t> view(pz_ints ints) { return {ints.data, ints.size}; }
inline Span<int64_t> view(pz_longs longs) { return {longs.data, longs.size}; }
inline Span<double> view(pz_reals reals) { return {reals.data, reals.size}; }

}  // namespace pz
