// Local search with penalties that grow (Morris: the breakout method, 1993). It flips variables as
// long as that lowers the penalties of the violated rows, and at a local minimum raises those.
//
// No one way of raising them suits all problems. So the search runs in episodes of different
// styles, and every other episode has the style that has done best.
#pragma once

#include <deque>
#include <memory>

#include "improving/effort.hpp"
#include "improving/landscape.hpp"

namespace pz {

class Walker {
 public:
  Walker(const pz_problem &given, uint64_t seed, Control &control);

  // Other variables get their cheap values.
  void go_on_from(Span<Lit> literals);
  // True if it has found a model that is cheaper than all before.
  bool walk(uint64_t ticks, Control &control);
  std::vector<Lit> best_model() const { return landscape_.model_of(best_values_); }
  bool has_ended() const { return has_empty_row_ || best_ == Standing{0, 0}; }
  uint64_t fewest_violated() const { return best_.first; }

  const Problem problem;

 private:
  using Standing = std::pair<size_t, int64_t>;  // the violated hard rows, and then the cost
  struct Raise {
    uint64_t minimum;
    Index row;
    double amount;
  };

  Standing standing() const;
  void begin_episode(const Landscape::Values &from);
  void next_episode();
  bool note_standing();
  bool is_better(Level a, Level b) const;
  Level gainful_flip();
  void raise_penalties();
  void raise(const Bag &rows, double amount, uint64_t memory, std::deque<Raise> &raises);
  Level escaping_flip();

  Landscape landscape_;
  Dice dice_;
  std::vector<uint64_t> flipped_at_;
  uint64_t flips_ = 0;
  bool has_empty_row_ = false;

  Landscape::Values best_values_;
  Standing best_{SIZE_MAX, 0}, best_of_episode_;
  uint64_t episodes_ = 0, minima_ = 0, last_progress_ = 0;
  size_t style_ = 0, best_style_ = 0;
  double patience_ = 0;                          // in ticks, as is the last progress
  double common_penalty_ = 0, owed_to_all_ = 0;  // of the soft rows
  std::deque<Raise> soft_raises_, hard_raises_;  // that will be taken back
};

}  // namespace pz

struct pz_walker {
  explicit pz_walker(size_t memory_limit) : control(memory_limit) {}

  pz::Control control;
  std::unique_ptr<pz::Walker> walker;
};
