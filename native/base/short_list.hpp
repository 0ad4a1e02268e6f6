// A list that allocates nothing while it has only a few values.
#pragma once

#include <vector>

#include "base/span.hpp"

namespace pz {

template <class T, size_t Few>
class ShortList {
 public:
  ShortList() = default;
  template <class Iterator>
  ShortList(Iterator begin, Iterator end) {
    for (; begin != end; ++begin) push_back(T(*begin));
  }

  void push_back(T value) {
    if (few_size_ < Few) return void(few_[few_size_++] = value);
    if (many_.empty()) many_.assign(few_, few_ + Few);
    many_.push_back(value);
  }

  size_t size() const { return many_.empty() ? few_size_ : many_.size(); }
  bool empty() const { return !few_size_; }
  operator Span<T>() const { return {many_.empty() ? few_ : many_.data(), size()}; }

 private:
  T few_[Few] = {};
  size_t few_size_ = 0;
  std::vector<T> many_;  // all values, once there are more
};

}  // namespace pz
