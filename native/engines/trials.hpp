// The search for the next variable under the paper's speculative strategies: the first candidate
// whose elimination stays within the bound, or else the first with the lowest increase.
//
// Threads take candidates in order. A trial is abandoned once an earlier one is within the bound,
// and counting nodes stops past the smallest result so far. Neither can change the choice, so it is
// the same for any number of threads.
#pragma once

#include <mutex>

#include "diagram/splitter.hpp"
#include "engines/algebra.hpp"

namespace pz {

class Trials {
 public:
  struct Made {
    Resolution resolution;
    Root result;
  };
  struct Choice {
    size_t position;
    bool within_bound;
    std::optional<Made> made;  // by its trial, without lemmas; nothing if that was collected
  };

  Trials(Algebra &algebra, bool count_nodes);

  Choice choose(const Root &formula, Span<Level> candidates);

 private:
  struct Scratch {
    Walk walk;
    std::vector<Parts> parts;
    std::optional<Cache> cache;
    uint64_t collections;  // when the cache was last emptied
  };

  // The diagrams of the trial that leads. They are garbage until the master holds them.
  struct Leader {
    Parts parts;
    Ref resolvents, result;
    uint64_t collections;
  };

  static Ref work(Worker &w, Ref helpers, Ref);
  Cache &cache_for(Worker &w);
  size_t next_position(Worker &w);
  void attempt(Worker &w, size_t position);
  std::optional<Made> hold(const Leader &leader);
  Natural measure(Ref ref, Walk &walk) const;

  Algebra &algebra_;
  const bool count_nodes_;
  Reservation account_;
  std::vector<std::unique_ptr<Scratch>> scratch_;  // one for each thread

  Splitter splitter_;
  Span<Level> candidates_;
  Natural allowed_;
  size_t pause_at_nodes_ = 0;
  bool is_long_ = false;  // whether the last search was: the next is much like it
  std::atomic<size_t> first_within_{0}, node_limit_{0};

  std::mutex mutex_;  // for all that follows
  std::vector<bool> finished_;
  size_t next_ = 0, smallest_at_ = 0;
  bool started_one_ = false;
  Natural smallest_;
  std::optional<Leader> new_leader_;
};

}  // namespace pz
