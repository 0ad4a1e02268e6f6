// How a job is watched and stopped: cancellation, the memory account and the errors that end it.
#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <stdexcept>
#include <string>
#include <thread>

#include "interface/pysat_zdd.h"

namespace pz {

struct Stop {
  pz_status status;
};

struct IoError {
  int code;
};

struct BadInput : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// A thread's exception state is allocated on first use, which must not be when memory is out.
inline void prime_exceptions() { [[maybe_unused]] volatile int none = std::uncaught_exceptions(); }

using Counter = std::atomic<uint64_t>;

class Control {
 public:
  explicit Control(size_t memory_limit, pz_account *shared = nullptr)
      : limit_(memory_limit ? memory_limit : SIZE_MAX / 2), shared_(shared) {}
  ~Control() { refund(used_); }

  void cancel() { cancelled_.store(true, std::memory_order_relaxed); }
  void resume() { cancelled_.store(false, std::memory_order_relaxed); }
  bool cancelled() const { return cancelled_.load(std::memory_order_relaxed); }
  void check() const {
    wait_while_paused();
    if (cancelled()) throw Stop{PZ_CANCELLED};
  }

  void pause(bool paused) { paused_.store(paused, std::memory_order_relaxed); }
  void wait_while_paused() const {
    while (paused_.load(std::memory_order_relaxed) && !cancelled()) {
      std::this_thread::sleep_for(std::chrono::milliseconds(2));
    }
  }

  bool has_room(size_t bytes) const {
    return used_ + bytes <= limit_ &&
           (!shared_ || __atomic_load_n(&shared_->used, __ATOMIC_RELAXED) + bytes <=
                            __atomic_load_n(&shared_->limit, __ATOMIC_RELAXED));
  }
  void charge(size_t bytes) {
    if (!has_room(bytes)) throw Stop{PZ_OUT_OF_MEMORY};
    if (shared_) __atomic_fetch_add(&shared_->used, bytes, __ATOMIC_RELAXED);
    const size_t used = used_ += bytes;
    if (used > peak_bytes()) peak_.store(used, std::memory_order_relaxed);
  }
  size_t peak_bytes() const { return peak_.load(std::memory_order_relaxed); }
  size_t bytes() const { return used_; }
  void refund(size_t bytes) {
    if (shared_) __atomic_fetch_sub(&shared_->used, bytes, __ATOMIC_RELAXED);
    used_ -= bytes;
  }

  Counter steps{0}, peak_nodes{0}, work{0}, collections{0}, growths{0}, shared_calls{0};

 private:
  std::atomic<bool> cancelled_{false}, paused_{false};
  std::atomic<size_t> used_{0}, peak_{0};
  const size_t limit_;
  pz_account *const shared_;
};

// A share of the memory account, held for as long as the memory that it stands for.
class Reservation {
 public:
  explicit Reservation(Control &control, size_t bytes = 0) : control_(control) { resize(bytes); }
  Reservation(const Reservation &) = delete;
  Reservation &operator=(const Reservation &) = delete;
  ~Reservation() { control_.refund(bytes_); }

  void resize(size_t bytes) {
    if (bytes > bytes_) control_.charge(bytes - bytes_);
    if (bytes < bytes_) control_.refund(bytes_ - bytes);
    bytes_ = bytes;
  }

 private:
  Control &control_;
  size_t bytes_ = 0;
};

}  // namespace pz
