#include "diagram/team.hpp"

#include <pthread.h>

#include <chrono>
#include <exception>
#include <system_error>

#ifdef _OPENMP
#include <omp.h>
#endif

namespace pz {
namespace {

constexpr size_t kStackMargin = size_t{384} << 10;  // room for the calls between two polls

Fork *idle_marker() { return reinterpret_cast<Fork *>(alignof(Fork)); }

const char *stack_floor() {
#ifdef __APPLE__
  const char *top = static_cast<const char *>(pthread_get_stackaddr_np(pthread_self()));
  return top - pthread_get_stacksize_np(pthread_self()) + kStackMargin;
#else
  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes)) throw std::bad_alloc();
  void *low = nullptr;
  size_t size = 0;
  pthread_attr_getstack(&attributes, &low, &size);
  pthread_attr_destroy(&attributes);
  return static_cast<const char *>(low) + kStackMargin;
#endif
}

const char *stack_pointer() { return static_cast<const char *>(__builtin_frame_address(0)); }

void relax(unsigned spins) {
  if (spins % 64 == 63) std::this_thread::yield();
#if defined(__x86_64__) || defined(__i386__)
  __builtin_ia32_pause();
#endif
}

}  // namespace

void Worker::unwind(Cause cause) {
  team_.raise(cause);
  throw Unwind{};
}

void Worker::poll() {
  const uint64_t work = team_.work_.fetch_add(period_, std::memory_order_relaxed) + period_;
  countdown_ = period_ = team_.eager_                 ? 2
                         : tables.concurrent && !best ? effort::kPeriodShared
                                                      : effort::kPeriodAlone;
  if (team_.cause_.load(std::memory_order_relaxed) != Cause::none) throw Unwind{};
  team_.control_.wait_while_paused();
  if (team_.control_.cancelled()) unwind(Cause::cancelled);
  if (work > team_.work_limit_) unwind(Cause::work);
  if (work > team_.cache_limit_.load(std::memory_order_relaxed)) unwind(Cause::cache_small);
  if (stack_pointer() < stack_floor_)
    unwind(tables.concurrent ? Cause::helper_stack : Cause::stack);
  if (best && best->load(std::memory_order_relaxed) < rank) throw Abandoned{};
  hand_out();
}

void Worker::hand_out() {
  if (!oldest_) return;
  if (index == 0 && team_.work() >= team_.long_from_) team_.call_helpers();
  if (tables.concurrent) share_oldest();
}

void Worker::share_oldest() {
  for (const auto &other : team_.workers_) {
    Fork *idle = idle_marker();
    if (other->mailbox_.load(std::memory_order_relaxed) != idle) continue;
    Fork &fork = *oldest_;
    fork.done_ = false;
    if (!other->mailbox_.compare_exchange_strong(idle, &fork)) continue;
    fork.taker_ = other.get();
    if (&fork == newest_) {
      oldest_ = newest_ = nullptr;
      return;
    }
    oldest_ = fork.newer_;
    oldest_->older_ = nullptr;
  }
}

void Worker::execute(Fork &fork) {
  team_.control_.shared_calls.fetch_add(1, std::memory_order_relaxed);
  fork.result_ = kNoRef;
  try {
    fork.result_ = fork.function_(*this, fork.a_, fork.b_);
  } catch (...) {
    team_.raise(Cause::memory);  // an Unwind has set its own cause; all else is an allocation
  }
  __atomic_store_n(&fork.done_, true, __ATOMIC_RELEASE);
}

// done is told how long the thread has found nothing to do.
template <class Done>
void Worker::help_until(Done done) {
  for (unsigned spins = 0; !done(spins); spins = 0) {
    mailbox_.store(idle_marker());
    while (mailbox_.load(std::memory_order_relaxed) == idle_marker() && !done(spins)) {
      relax(spins++);
    }
    Fork *const fork = mailbox_.exchange(nullptr);
    if (fork != idle_marker()) {
      execute(*fork);
    } else if (done(spins)) {
      return;
    }
  }
}

// A taker that the system has put to sleep must not hold up the owner.
bool Fork::take_back() {
  Fork *unstarted = this;
  return taker_->mailbox_.compare_exchange_strong(unstarted, idle_marker());
}

Ref Fork::wait() {
  Worker &owner = *owner_;
  owner_ = nullptr;
  if (take_back()) return kNoRef;
  owner.help_until([&](unsigned) { return __atomic_load_n(&done_, __ATOMIC_ACQUIRE); });
  if (result_ == kNoRef) throw Unwind{};
  return result_;
}

void Fork::abandon() {
  if (!taker_) return withdraw();
  owner_->team_.raise(Cause::memory);  // as in execute
  if (take_back()) return;
  for (unsigned spins = 0; !__atomic_load_n(&done_, __ATOMIC_ACQUIRE); spins++) relax(spins);
}

Team::Team(Control &control, Tables &tables, int threads, bool eager)
    : control_(control), tables_(tables), eager_(eager), alone_(threads == 1) {
  for (int i = 0; i < threads; i++) {
    workers_.push_back(std::make_unique<Worker>(*this, tables));
    workers_.back()->index = size_t(i);
    workers_.back()->offers_forks = true;
  }
  master().stack_floor_ = stack_floor();
}

Team::~Team() {
  if (!host_.joinable()) return;
  {
    const std::lock_guard<std::mutex> lock(mutex_);
    closing_ = true;
  }
  called_.notify_one();
  host_.join();
  while (helpers_) std::this_thread::yield();
}

void Team::begin(uint64_t work_limit, uint64_t cache_allowance) {
  work_limit_ = work_limit;
  cache_allowance_ = cache_allowance;
  renew_cache_allowance();
  long_from_ = eager_ ? 0 : work() + effort::kLongOperation;
  master().offers_forks = !alone_ && (eager_ || work() >= effort::kLongJob);
}

void Team::expect_long_operation() {
  long_from_ = 0;
  master().offers_forks = !alone_;
}

Cause Team::end() {
  if (tables_.concurrent) tables_.concurrent = false;
  const Cause cause = cause_.load(std::memory_order_relaxed);
  if (cause != Cause::none) cause_ = Cause::none;
  return cause;
}

void Team::give_back_allotments() {
  for (const auto &worker : workers_) tables_.store.give_back(worker->allotment_);
}

void Team::raise(Cause cause) {
  Cause none = Cause::none;
  cause_.compare_exchange_strong(none, cause);
}

void Team::call_helpers() {
  if (alone_) return;
  if (!tables_.concurrent) tables_.concurrent = true;
  const size_t missing = size() - 1 - helpers_.load(std::memory_order_relaxed);
  if (!missing) return;
  try {
    if (!host_.joinable()) host_ = std::thread([this] { host(); });
  } catch (const std::system_error &) {
    return work_alone();
  }
  const std::lock_guard<std::mutex> lock(mutex_);
  helpers_ += missing;
  calls_ += missing;
  called_.notify_one();
}

#ifdef _OPENMP

namespace {

// OpenMP ends the process when it can't start a thread, so find out first whether they can be had.
bool can_start_threads(size_t wanted) {
  std::mutex gate;
  std::vector<std::thread> probes;
  gate.lock();
  try {
    probes.reserve(wanted);
    while (probes.size() < wanted) {
      probes.emplace_back([&] { const std::lock_guard<std::mutex> pass(gate); });
    }
  } catch (const std::exception &) {
    // The count below tells.
  }
  gate.unlock();
  for (std::thread &probe : probes) probe.join();
  return probes.size() == wanted;
}

}  // namespace

void Team::host() {
  prime_exceptions();
  // One to spare, as room for OpenMP's own allocations.
  if (can_start_threads(size())) {
#pragma omp parallel num_threads(int(size()))
    {
      prime_exceptions();
      if (omp_get_thread_num() == 0 && omp_get_num_threads() > 1) dispatch();
    }
  }
  std::unique_lock<std::mutex> lock(mutex_);
  called_.wait(lock, [&] { return closing_.load(); });
  helpers_ -= calls_;
}

void Team::dispatch() {
  for (;;) {
    std::unique_lock<std::mutex> lock(mutex_);
    called_.wait(lock, [&] { return calls_ || closing_; });
    if (closing_) return;
    calls_--;
    lock.unlock();
#pragma omp task
    serve();
  }
}

// A helper stays for as long as work keeps coming, then returns its thread to OpenMP.
void Team::serve() {
  const size_t index = size_t(omp_get_thread_num());
  if (helpers_.load() && index != 0 && !closing_) {
    Worker &worker = *workers_[index];
    auto deadline = std::chrono::steady_clock::now();
    try {
      if (!worker.stack_floor_) worker.stack_floor_ = stack_floor();
      worker.help_until([&](unsigned spins) {
        if (spins % 64) return closing_.load();
        const auto now = std::chrono::steady_clock::now();
        if (spins == 0) deadline = now + std::chrono::milliseconds(effort::kLingerMilliseconds);
        return closing_ || now > deadline;
      });
    } catch (const std::bad_alloc &) {
      // Without known stack bounds this thread stays out; the others do the work.
    }
  }
  helpers_--;
}

#else

void Team::host() {}  // a team of one never calls for it

#endif

}  // namespace pz
