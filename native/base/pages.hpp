// Zero-filled arrays for the big tables. Large ones are mapped directly, so that they grow without
// a copy, sit on huge pages and go back to the system when freed.
#pragma once

#include <cstring>

#include "base/control.hpp"

namespace pz {

// Returns null, and leaves the block as it was, when there is no memory.
void *grow_block(void *block, size_t old_bytes, size_t new_bytes);
void free_block(void *block, size_t bytes);

template <class T>
class Pages {
 public:
  explicit Pages(Control &control) : account_(control) {}
  Pages(const Pages &) = delete;
  Pages &operator=(const Pages &) = delete;
  ~Pages() { free_block(data_, bytes()); }

  // Keeps the contents. On failure nothing changes.
  void grow(size_t size) {
    if (size <= size_) return;
    account_.resize(size * sizeof(T));
    void *block = grow_block(data_, bytes(), size * sizeof(T));
    if (!block) {
      account_.resize(bytes());
      throw Stop{PZ_OUT_OF_MEMORY};
    }
    data_ = static_cast<T *>(block);
    size_ = size;
  }

  void zero(size_t count) { std::memset(static_cast<void *>(data_), 0, count * sizeof(T)); }
  size_t size() const { return size_; }
  T &operator[](size_t i) const { return data_[i]; }

 private:
  size_t bytes() const { return size_ * sizeof(T); }

  Reservation account_;
  T *data_ = nullptr;
  size_t size_ = 0;
};

}  // namespace pz
