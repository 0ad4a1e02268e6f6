#include "diagram/manager.hpp"

#include <algorithm>

#include "diagram/call.hpp"

namespace pz {
namespace {

size_t initial_capacity(const pz_setup &setup) {
  size_t capacity = 64;
  while (capacity < (setup.tiny_tables ? setup.tiny_tables : effort::kInitialNodes)) capacity *= 2;
  return capacity;
}

}  // namespace

Manager::Manager(Context &context, size_t roomy)
    : control(context.control),
      tables(control, initial_capacity(context.setup)),
      team(control, tables, pz_has_openmp() ? std::max(context.setup.threads, 1) : 1,
           context.setup.tiny_tables),
      roomy_(context.setup.tiny_tables ? 0 : roomy),
      step_budget_(context.setup.step_budget),
      total_budget_(context.setup.total_budget ? context.setup.total_budget : UINT64_MAX) {
  begin_step();
}

void Manager::begin_step(uint64_t budget) {
  if (!budget) budget = step_budget_;
  work_limit_ = budget ? std::min(total_budget_, team.work() + budget) : total_budget_;
}

void Manager::expect(size_t nodes) {
  while (roomy_ && tables.store.capacity() < nodes + nodes / 4 && grow()) continue;
}

void Manager::choose_group(Span<Level> group, Level levels) {
  tables.quantified.resize(levels);
  for (Level level : group_) tables.quantified[level] = false;
  group_.assign(group.begin(), group.end());
  for (Level level : group_) tables.quantified[level] = true;
  tables.last_quantified = *std::max_element(group_.begin(), group_.end());
  tables.group_tag = std::max(tables.group_tag + 1, kFirstGroupTag);
  if (tables.group_tag == Cache::kTags) {
    tables.cache.clear();
    tables.group_tag = kFirstGroupTag;
  }
}

// Collecting now is cheaper than in mid-operation, if this one is anything like the last.
void Manager::prepare() {
  const size_t capacity = tables.store.capacity(), used = tables.store.used();
  const bool tight = capacity - used < 2 * last_made_ && used > survivors_ + capacity / 4;
  const bool many_lemmas = tables.lemmas && tables.lemmas->size() > 8 * capacity;
  collected_ = false;
  if ((tight && capacity >= roomy_) || many_lemmas) collect();
  used_at_start_ = tables.store.used();
}

void Manager::begin_attempt() {
  if (tables.lemmas) tables.lemmas->begin_operation();
  const size_t entries = tables.cache.size();
  team.begin(work_limit_, cache_can_grow_ ? 2 * entries : 4 * (entries + tables.store.capacity()));
}

void Manager::finish() {
  team.end();
  const size_t used = tables.store.used();
  last_made_ = used - std::min(used, used_at_start_);
  if (used > control.peak_nodes.load(std::memory_order_relaxed)) control.peak_nodes = used;
  control.work.store(team.work(), std::memory_order_relaxed);
}

void Manager::recover(Cause cause) {
  finish();
  const size_t capacity = tables.store.capacity();
  switch (cause) {
    case Cause::table_full: {
      const bool cheap_to_redo = last_made_ < capacity / 8 || roomy_ == 0;
      if (!(capacity >= roomy_ && cheap_to_redo && !collected_) && grow()) {
        // The next attempt finds in the cache what this one has finished.
        if (last_made_ > tables.cache.size() / 2 || tables.cache.size() < effort::kSmallCache)
          grow_cache();
        return;
      }
      if (collected_) throw Stop{PZ_OUT_OF_MEMORY};
      collect();
      used_at_start_ = tables.store.used();
      return;
    }
    case Cause::cache_small:
      // With a cache that is far too small, an operation takes exponential time.
      if (!cache_can_grow_) throw Stop{PZ_OUT_OF_MEMORY};
      grow_cache();
      return;
    case Cause::helper_stack:
      team.work_alone();
      return;
    case Cause::work:
      throw Stop{PZ_OUT_OF_WORK};
    case Cause::cancelled:
      throw Stop{PZ_CANCELLED};
    default:
      control.check();  // a helper may have met the cancellation outside a poll
      throw Stop{PZ_OUT_OF_MEMORY};
  }
}

void Manager::collect() {
  Store &store = tables.store;
  team.give_back_allotments();
  store.forget_all();
  for (const Root *root = roots_.next_; root != &roots_; root = root->next_) store.keep(*root);
  if (tables.lemmas) tables.lemmas->forget_dead();
  tables.cache.clear();
  survivors_ = store.used();
  collected_ = true;
  control.collections++;
  if (survivors_ > store.capacity() / 3 && grow()) return;
  store.reindex(store.capacity(), team.active());
  // So little room would mean a collection for every few nodes.
  if (survivors_ > store.capacity() / 16 * 15) throw Stop{PZ_OUT_OF_MEMORY};
}

bool Manager::grow() {
  const size_t old = tables.store.capacity();
  const size_t capacity = old * (4 * old <= roomy_ ? 4 : 2);
  can_grow_ = can_grow_ && capacity <= Store::kMaxCapacity &&
              control.has_room((capacity - old) * Store::kBytesPerNode);
  if (!can_grow_) return false;
  try {
    tables.store.reserve(capacity);
    if (tables.lemmas) tables.lemmas->reserve_nodes(capacity);
  } catch (const Stop &) {
    return can_grow_ = false;
  }
  team.give_back_allotments();
  tables.store.reindex(capacity, team.active());
  control.growths++;
  return true;
}

void Manager::grow_cache() {
  const size_t size =
      tables.cache.size() * (tables.cache.size() < effort::kSmallCache && roomy_ ? 4 : 2);
  try {
    // Past this it would only take the room that nodes need.
    if (size > Store::kMaxCapacity || !control.has_room(2 * size * Cache::kBytesPerEntry)) {
      throw Stop{PZ_OUT_OF_MEMORY};
    }
    tables.cache.reserve(size);
    if (tables.lemmas) tables.lemmas->resize_cache(size);
  } catch (const Stop &) {
    cache_can_grow_ = false;
    return;
  }
  tables.cache.resize(size, team.active(), control);
}

}  // namespace pz
