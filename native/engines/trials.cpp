#include "engines/trials.hpp"

#include "diagram/zdd.hpp"

namespace pz {
namespace {

constexpr size_t kNone = SIZE_MAX;

Ref eliminated(Worker &w, Ref formula, Level variable) {
  using Plain = Zdd<false>;
  const Ref pos = Plain::cofactor<Part::positive>(w, formula, variable);
  const Ref neg = Plain::cofactor<Part::negative>(w, formula, variable);
  const Ref rest = Plain::cofactor<Part::without>(w, formula, variable);
  return Plain::unite_free(w, rest, Plain::distribute(w, pos, neg));
}

// A trial runs on one thread, so that it can be abandoned without unwinding the others.
class Solo {
 public:
  Solo(Worker &w, const std::atomic<size_t> &best, size_t rank) : w_(w), offered_(w.offers_forks) {
    w.offers_forks = false;
    w.best = &best;
    w.rank = rank;
  }
  Solo(const Solo &) = delete;
  ~Solo() {
    w_.offers_forks = offered_;
    w_.best = nullptr;
  }

 private:
  Worker &w_;
  const bool offered_;
};

}  // namespace

Trials::Trials(Algebra &algebra, bool count_nodes) : algebra_(algebra), count_nodes_(count_nodes) {
  for (size_t i = 0; i < algebra.manager.team.size(); i++) {
    walks_.push_back(std::make_unique<Walk>(algebra.store(), algebra.context.control));
  }
}

Natural Trials::measure(Ref ref, Walk &walk) const {
  return count_nodes_ ? walk.paper_nodes(ref) : walk.clauses(ref);
}

Trials::Choice Trials::choose(const Root &formula, Span<Level> candidates) {
  formula_ = formula;
  candidates_ = candidates;
  algebra_.walk.visit(formula);
  allowed_ = measure(formula, algebra_.walk);
  allowed_.add(uint64_t(algebra_.context.task.bound));
  first_within_ = smallest_at_ = kNone;
  node_limit_ = kNone;
  finished_.assign(candidates.size(), false);

  Manager &manager = algebra_.manager;
  manager.tables.argument = this;
  const auto unfinished = [&] {
    const auto end = finished_.begin() + long(std::min(first_within_.load(), finished_.size()));
    return std::find(finished_.begin(), end, false) != end;
  };
  // Trials leave only garbage, so they pause now and then for the manager to collect it.
  while (unfinished()) {
    manager.run([&](Worker &w) {
      next_ = 0;
      started_one_ = false;
      pause_at_nodes_ = w.tables.store.used() + w.tables.store.capacity() / 4;
      pause_at_work_ = manager.team.work() + w.tables.cache.size();
      return work(w, w.offers_forks ? Ref(manager.team.size() - 1) : 0, 0);
    });
  }
  return first_within_ != kNone ? Choice{first_within_, true} : Choice{smallest_at_, false};
}

Ref Trials::work(Worker &w, Ref helpers, Ref) {
  Trials &trials = *static_cast<Trials *>(w.tables.argument);
  Fork fork;
  if (helpers) fork.offer(w, work, helpers - 1, 0);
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

size_t Trials::next_position(Worker &w) {
  const std::lock_guard<std::mutex> lock(mutex_);
  const bool pause =
      w.tables.store.used() > pause_at_nodes_ || algebra_.manager.team.work() > pause_at_work_;
  if (pause && started_one_) return kNone;
  started_one_ = true;
  while (next_ < finished_.size() && finished_[next_]) next_++;
  return next_ < std::min(first_within_.load(), finished_.size()) ? next_++ : kNone;
}

void Trials::attempt(Worker &w, size_t position) {
  const Solo solo(w, first_within_, position);
  const Ref result = eliminated(w, formula_, candidates_[position]);
  Walk &walk = *walks_[w.index];
  const bool may_win = walk.visit(result, node_limit_);
  const Natural size = may_win ? measure(result, walk) : Natural();
  const bool within = may_win && !(allowed_ < size);
  const size_t nodes = may_win && count_nodes_ && !within ? walk.paper_nodes(result) : kNone;

  const std::lock_guard<std::mutex> lock(mutex_);
  finished_[position] = true;
  if (within) {
    first_within_ = std::min(first_within_.load(), position);
  } else if (may_win && (smallest_at_ == kNone || size < smallest_ ||
                         (!(smallest_ < size) && position < smallest_at_))) {
    smallest_ = size;
    smallest_at_ = position;
    node_limit_ = nodes;
  }
}

}  // namespace pz
