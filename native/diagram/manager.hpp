// Runs operations on one job's tables, and grows and collects those when an operation runs out of
// room: the operation unwinds, the tables are seen to, and it starts again. After growth the cache
// still holds all that it had finished. So the recursions need no safe points and no root stack.
#pragma once

#include "base/context.hpp"
#include "diagram/team.hpp"

namespace pz {

// GCC takes a Root on the stack for a dangling pointer, though its destructor unlinks it.
#if defined(__GNUC__) && !defined(__clang__) && __GNUC__ >= 12
#pragma GCC diagnostic ignored "-Wdangling-pointer"
#endif

// Keeps a diagram alive across operations. For the master thread only.
class Root {
 public:
  Root() = default;
  Root(const Root &other) noexcept { link(other, other.ref_); }
  Root(const Root &neighbour, Ref ref) noexcept { link(neighbour, ref); }
  Root &operator=(const Root &other) noexcept {
    if (this == &other) return *this;
    unlink();
    link(other, other.ref_);
    return *this;
  }
  ~Root() { unlink(); }

  operator Ref() const { return ref_; }

 private:
  friend class Manager;

  void link(const Root &neighbour, Ref ref) {
    ref_ = ref;
    previous_ = &neighbour;
    next_ = neighbour.next_;
    neighbour.next_ = next_->previous_ = this;
  }
  void unlink() {
    previous_->next_ = next_;
    next_->previous_ = previous_;
  }

  Ref ref_ = kTrue;
  mutable const Root *previous_ = this, *next_ = this;
};

class Manager {
 public:
  // Below roomy nodes the table grows rather than collects.
  Manager(Context &context, size_t roomy);

  const Node &operator[](Ref ref) const { return tables.store[ref]; }
  Root hold(Ref ref) { return Root(roots_, ref); }

  // operation(Worker &) may run several times, and all that it starts from must be held.
  template <class Operation>
  Root run(Operation operation) {
    prepare();
    for (;;) {
      begin_attempt();
      try {
        const Ref result = operation(team.master());
        finish();
        return hold(result);
      } catch (const Unwind &) {
        recover(team.end());
      }
    }
  }

  // Starts the count for the task's step budget, or for the one given.
  void begin_step(uint64_t budget = 0);
  // For building, which has no cache to take it back to where it stopped.
  void expect(size_t nodes);
  void choose_group(Span<Level> group, Level levels);

  Control &control;
  Tables tables;
  Team team;

 private:
  void prepare();
  void begin_attempt();
  void finish();
  void recover(Cause cause);
  void collect();
  bool grow();
  void grow_cache();

  const size_t roomy_;
  const uint64_t step_budget_, total_budget_;
  uint64_t work_limit_ = UINT64_MAX;
  Root roots_;
  std::vector<Level> group_;
  size_t used_at_start_ = 0, last_made_ = 0, survivors_ = 0;
  bool collected_ = false;  // during this operation
  bool can_grow_ = true, cache_can_grow_ = true;
};

}  // namespace pz
