#include "engines/trials.hpp"

#include <utility>

#include "diagram/zdd.hpp"
#include "engines/effort.hpp"

namespace pz {
namespace {

constexpr size_t kNone = SIZE_MAX;

// A trial runs on one thread, so that it can be abandoned without unwinding the others.
class Solo {
 public:
  Solo(Worker &w, Cache &cache, const std::atomic<size_t> &best, size_t rank)
      : w_(w), offered_(w.offers_forks) {
    w.offers_forks = false;
    w.cache = &cache;
    w.best = &best;
    w.rank = rank;
  }
  Solo(const Solo &) = delete;
  ~Solo() {
    w_.offers_forks = offered_;
    w_.cache = &w_.tables.cache;
    w_.best = nullptr;
  }

 private:
  Worker &w_;
  const bool offered_;
};

}  // namespace

Trials::Trials(Algebra &algebra, bool count_nodes)
    : algebra_(algebra), count_nodes_(count_nodes), account_(algebra.job.control) {
  for (size_t i = 0; i < algebra.manager.team.size(); i++) {
    scratch_.emplace_back(new Scratch{Walk(algebra.store(), algebra.job.control), {}, {}, 0});
  }
}

Natural Trials::measure(Ref ref, Walk &walk) const {
  return count_nodes_ ? walk.paper_nodes(ref) : walk.clauses(ref);
}

Trials::Choice Trials::choose(const Root &formula, Span<Level> candidates) {
  candidates_ = candidates;
  algebra_.walk.visit(formula);
  const size_t nodes = algebra_.walk.nodes().size();
  account_.resize(nodes * (32 + sizeof(Parts) * scratch_.size()));
  splitter_.prepare(algebra_.store(), algebra_.walk);
  allowed_ = measure(formula, algebra_.walk);
  allowed_.add(uint64_t(algebra_.job.task.growth));
  first_within_ = smallest_at_ = kNone;
  node_limit_ = kNone;
  finished_.assign(candidates.size(), false);

  Manager &manager = algebra_.manager;
  manager.tables.argument = this;
  const auto unfinished = [&] {
    const auto end = finished_.begin() + long(std::min(first_within_.load(), finished_.size()));
    return std::find(finished_.begin(), end, false) != end;
  };
  std::optional<Made> made;
  // Trials leave only garbage, so they pause now and then for the manager to collect it.
  while (unfinished()) {
    manager.run([&](Worker &w) {
      if (is_long_) manager.team.expect_long_operation();
      next_ = 0;
      started_one_ = false;
      pause_at_nodes_ = w.tables.store.used() + w.tables.store.capacity() / 4;
      return work(w, w.offers_forks ? Ref(manager.team.size() - 1) : 0, 0);
    });
    if (const auto leader = std::exchange(new_leader_, std::nullopt)) made = hold(*leader);
  }
  const bool is_within = first_within_ != kNone;
  is_long_ = std::min(first_within_.load(), candidates.size()) * nodes >= effort::kLongSearch;
  return {is_within ? first_within_.load() : smallest_at_, is_within, made};
}

std::optional<Trials::Made> Trials::hold(const Leader &leader) {
  if (leader.collections != algebra_.job.control.collections) return std::nullopt;
  const auto held = [&](Ref ref) { return algebra_.manager.hold(ref); };
  const Parts &parts = leader.parts;
  return Made{
      {held(parts.positive), held(parts.negative), held(parts.without), held(leader.resolvents)},
      held(leader.result)};
}

Ref Trials::work(Worker &w, Ref helpers, Ref) {
  Trials &trials = *static_cast<Trials *>(w.tables.argument);
  Fork fork;
  if (helpers) fork.offer(w, work, helpers - 1, 0);
  w.hand_out();
  for (size_t position; (position = trials.next_position(w)) != kNone;) {
    try {
      trials.attempt(w, position);
    } catch (const Abandoned &) {
      break;  // every later candidate has lost too
    }
  }
  fork.join();
  return kTrue;
}

// Small trials have little in common, and threads that share a cache pass its lines to and fro.
Cache &Trials::cache_for(Worker &w) {
  if (w.tables.cache.size() > effort::kLargeCache) return w.tables.cache;
  Control &control = algebra_.job.control;
  Scratch &scratch = *scratch_[w.index];
  const size_t of_all = scratch_.size() * effort::kLongSearchCache * Cache::kBytesPerEntry;
  const bool is_roomy = is_long_ && control.has_room(8 * of_all);
  const size_t size = std::max(w.tables.cache.size(), is_roomy ? effort::kLongSearchCache : 0);
  if (!scratch.cache || scratch.cache->size() < size) scratch.cache.emplace(control, size);
  if (std::exchange(scratch.collections, control.collections) != control.collections) {
    scratch.cache->clear();
  }
  return *scratch.cache;
}

size_t Trials::next_position(Worker &w) {
  const std::lock_guard<std::mutex> lock(mutex_);
  if (w.tables.store.used() > pause_at_nodes_ && started_one_) return kNone;
  started_one_ = true;
  algebra_.manager.team.renew_cache_allowance();
  while (next_ < finished_.size() && finished_[next_]) next_++;
  return next_ < std::min(first_within_.load(), finished_.size()) ? next_++ : kNone;
}

void Trials::attempt(Worker &w, size_t position) {
  const Solo solo(w, cache_for(w), first_within_, position);
  Scratch &scratch = *scratch_[w.index];
  const Parts parts = splitter_.split(w, candidates_[position], scratch.parts);
  const Ref resolvents = Zdd<false>::distribute(w, parts.positive, parts.negative);
  const Ref result = Zdd<false>::unite_free(w, parts.without, resolvents);
  Walk &walk = scratch.walk;
  const bool may_win = count_nodes_ ? walk.gather(result, node_limit_) : walk.visit(result);
  const Natural size = may_win ? measure(result, walk) : Natural();
  const bool within = may_win && !(allowed_ < size);
  const size_t nodes = may_win && count_nodes_ && !within ? walk.paper_nodes(result) : kNone;

  const std::lock_guard<std::mutex> lock(mutex_);
  finished_[position] = true;
  if (within) {
    if (position > first_within_) return;
    first_within_ = position;
  } else if (first_within_ == kNone && may_win &&
             (smallest_at_ == kNone || size < smallest_ ||
              (!(smallest_ < size) && position < smallest_at_))) {
    smallest_ = size;
    smallest_at_ = position;
    node_limit_ = nodes;
  } else {
    return;
  }
  new_leader_ = {parts, resolvents, result, algebra_.job.control.collections};
}

}  // namespace pz
