// Sorts in little code. The stable one has a tenth of that of std::stable_sort, which is compiled
// anew for each use.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <iterator>
#include <utility>
#include <vector>

namespace pz {
namespace sorting {

constexpr size_t kShortRun = 12;

template <class T, class Less>
void insertion_sort(T *items, size_t size, Less &&less) {
  for (size_t next = 1; next < size; next++) {
    T item = std::move(items[next]);
    size_t at = next;
    for (; at && less(item, items[at - 1]); at--) items[at] = std::move(items[at - 1]);
    items[at] = std::move(item);
  }
}

// `spare` has room for half of the items.
template <class T, class Less>
[[gnu::noinline]] void merge_sort(T *items, size_t size, T *spare, Less &less) {
  if (size <= kShortRun) return insertion_sort(items, size, less);
  T *right = items + size / 2;
  T *const end = items + size;
  merge_sort(items, size / 2, spare, less);
  merge_sort(right, size - size / 2, spare, less);
  if (!less(right[0], right[-1])) return;
  T *const spare_end = std::move(items, right, spare);
  for (T *left = spare; left != spare_end; items++) {
    *items = std::move(right != end && less(*right, *left) ? *right++ : *left++);
  }
}

}  // namespace sorting

// For what is mostly as short as a clause, where std::sort spends its time on calls.
inline void sort_few(uint32_t *items, size_t size) {
  if (size > sorting::kShortRun) return std::sort(items, items + size);
  sorting::insertion_sort(items, size, std::less<>());
}

// For contiguous items.
template <class Iterator, class Less>
void sort_stably(Iterator first, Iterator last, Less less) {
  const size_t size = size_t(last - first);
  if (size < 2) return;
  std::vector<typename std::iterator_traits<Iterator>::value_type> spare(
      size > sorting::kShortRun ? size / 2 : 0);
  sorting::merge_sort(&*first, size, spare.data(), less);
}

}  // namespace pz
