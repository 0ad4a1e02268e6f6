// The threads of one job, and how a recursion is shared among them.
//
// A recursive operation offers its sub-calls as Forks, which cost a few stores on the thread's own
// stack. Once an operation has proved long, OpenMP tasks bring in helpers, and a busy thread hands
// its oldest Fork, the one nearest the root, to whoever is idle. A thread that waits for a Fork
// takes work meanwhile; GCC's taskwait can't, as it runs only the waiting task's own children.
//
// The OpenMP team has a thread of its own as its master, started on first need. So a short job pays
// nothing for threads, and none outlives the job: the process can fork afterwards.
//
// An operation that can't go on (a full table, a limit) unwinds on all threads. The Manager then
// has the tables to itself.
#pragma once

#include <condition_variable>
#include <memory>
#include <mutex>
#include <thread>

#include "diagram/cache.hpp"
#include "diagram/effort.hpp"

namespace pz {

class Fork;
class Lemmas;
class Team;

enum class Cause { none, table_full, cache_small, helper_stack, stack, work, memory, cancelled };

struct Unwind {};
struct Abandoned {};

// What all operations of a job work on.
struct Tables {
  Tables(Control &control, size_t capacity) : store(control, capacity), cache(control, capacity) {}

  Store store;
  Cache cache;
  Lemmas *lemmas = nullptr;
  bool concurrent = false;  // whether helpers may be in the tables

  // The group of variables that and-exists quantifies.
  std::vector<bool> quantified;
  Level last_quantified = 0;
  Tag group_tag = 0;

  void *argument = nullptr;  // for forks that need more than two references
};

class alignas(64) Worker {
 public:
  Worker(Team &team, Tables &shared) : tables(shared), cache(&shared.cache), team_(team) {}

  const Node &operator[](Ref ref) const { return tables.store[ref]; }

  template <bool Clauses>
  PZ_INLINE Ref insert(const Node &node) {
    const Ref ref = tables.store.insert<Clauses>(node, allotment_, tables.concurrent);
    if (ref == kNoRef) unwind(Cause::table_full);
    return ref;
  }

  // Counts one unit of work. Limits and idle threads are seen to every so many units.
  void tick() {
    if (--countdown_ == 0) poll();
  }

  // Gives forks to idle threads now, rather than at the next look at the limits.
  void hand_out();

  [[noreturn]] void unwind(Cause cause);

  Tables &tables;
  Cache *cache;  // the shared one, unless the thread works alone on something small
  size_t index = 0;
  bool offers_forks = false;
  // While set, the work throws Abandoned as soon as *best falls below rank.
  const std::atomic<size_t> *best = nullptr;
  size_t rank = 0;

 private:
  friend class Fork;
  friend class Team;

  void poll();
  void share_oldest();
  void execute(Fork &fork);
  template <class Done>
  void help_until(Done done);

  Team &team_;
  Allotment allotment_;
  uint32_t countdown_ = 1, period_ = 1;
  const char *stack_floor_ = nullptr;
  Fork *newest_ = nullptr, *oldest_ = nullptr;  // the forks that are still on offer
  // null while busy or absent, a marker while idle, else a fork that is waiting to be started
  alignas(64) std::atomic<Fork *> mailbox_{nullptr};
};

// A sub-call that another thread may take. Forks end in the reverse order of their creation.
class Fork {
 public:
  using Function = Ref (*)(Worker &, Ref, Ref);

  Fork() = default;
  Fork(const Fork &) = delete;
  Fork &operator=(const Fork &) = delete;
  PZ_INLINE ~Fork() {
    if (owner_) abandon();
  }

  void offer(Worker &owner, Function function, Ref a, Ref b) {
    owner_ = &owner;
    function_ = function;
    a_ = a;
    b_ = b;
    taker_ = nullptr;
    older_ = owner.newest_;
    (older_ ? older_->newer_ : owner.oldest_) = this;
    owner.newest_ = this;
  }

  // The result if another thread made the call, else kNoRef: the owner is to make it now.
  PZ_INLINE Ref join() {
    if (!owner_) return kNoRef;
    if (taker_) return wait();
    withdraw();
    return kNoRef;
  }

 private:
  friend class Worker;

  void withdraw() {
    owner_->newest_ = older_;
    if (!older_) owner_->oldest_ = nullptr;
    owner_ = nullptr;
  }
  bool take_back();
  Ref wait();
  void abandon();

  Worker *owner_ = nullptr;
  Worker *taker_;
  Fork *older_, *newer_;
  Function function_;
  Ref a_, b_, result_;
  bool done_;
};

class Team {
 public:
  Team(Control &control, Tables &tables, int threads, bool eager);
  ~Team();

  Worker &master() { return *workers_[0]; }
  size_t size() const { return workers_.size(); }

  size_t active() const { return host_.joinable() ? size() : 1; }

  // For the master, around each attempt at an operation.
  void begin(uint64_t work_limit, uint64_t cache_allowance);
  Cause end();
  // For an operation that need not prove long first.
  void expect_long_operation();

  uint64_t work() const { return work_.load(std::memory_order_relaxed); }
  void give_back_allotments();
  void work_alone() { alone_ = true; }
  // For an operation that is really many: the cache need only fit one of them.
  void renew_cache_allowance() {
    cache_limit_.store(work() + cache_allowance_, std::memory_order_relaxed);
  }

 private:
  friend class Worker;
  friend class Fork;

  void raise(Cause cause);
  void call_helpers();
  void host();
  void dispatch();
  void serve();

  Control &control_;
  Tables &tables_;
  const bool eager_;
  bool alone_;
  std::vector<std::unique_ptr<Worker>> workers_;
  uint64_t work_limit_ = 0, cache_allowance_ = 0, long_from_ = 0;
  std::atomic<Cause> cause_{Cause::none};
  std::atomic<bool> closing_{false};
  std::atomic<size_t> helpers_{0};  // called, and not yet gone
  std::thread host_;
  std::mutex mutex_;
  std::condition_variable called_;
  size_t calls_ = 0;  // for helpers, that the host has yet to answer
  alignas(64) std::atomic<uint64_t> work_{0};
  std::atomic<uint64_t> cache_limit_{0};  // more work than this calls for a larger cache
};

}  // namespace pz
