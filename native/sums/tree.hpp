// Branch and cut, with a clause learned from each conflict as in RoundingSat (Devriendt, Gleixner
// and Nordström, 2021). Branches are chosen by pseudo-costs, which trial branches start off
// (Achterberg, Koch and Martin, 2005).
#pragma once

#include <memory>

#include "sums/relaxation.hpp"

namespace pz {

class Tree {
 public:
  Tree(const pz_plant_task &task, Control &control);

  std::vector<double> costs() const { return relaxation_.costs(); }
  pz_status advance(const pz_branch_task &answer, pz_branch_result &result, Outputs &outputs);

  // Values for all variables, or nothing if those of the encodings don't follow easily.
  std::optional<std::vector<Lit>> model(Control &control) const;
  std::vector<Level> best_splits() const;
  // They stay empty if it has refuted nothing yet.
  void harvest(Constraints &premises, std::vector<Step> &steps);

  const Numbering numbering;
  const Formula formula;
  Rows rows;
  bool has_model = false;
  uint64_t leaves = 0, conflicts = 0;

 private:
  struct Average {
    double sum = 0, count = 0;
  };
  struct Branch {
    Lit lit;
    double room, distance;  // that the objective had before, and from the point to the branch
    bool is_trial;
  };

  RowId add_premises(const pz_plant_task &task);
  void tighten(int64_t bound);
  void note_root(const Step &sum);
  void absorb(const pz_branch_task &answer);
  bool close_leaf(Step &sum, bool has_point);
  void add_cuts();
  void note_loss(double room);
  bool is_point_stale();
  void decide();
  double expected_loss(Lit lit) const;
  double merit_of(Level level) const;

  const RowId cost_bound_;
  int64_t refuted_bound_ = 0;
  Step root_sum_;  // that refutes it
  Relaxation relaxation_;
  Totals totals_;
  std::vector<Lit> cube_;
  const bool is_frugal_;

  Point point_, before_trial_;
  bool is_asking_ = false, has_point_ = false;
  size_t agreeing_ = 0;  // so many literals of the trail are true in the point
  size_t next_column_ = 0;
  double room_ = 0;  // that the point leaves in the objective

  std::vector<Average> losses_;  // of room, by literal and for a whole step
  Average all_losses_;
  std::optional<Branch> branch_;
  int trials_ = 0, blind_decisions_ = 0, cut_rounds_ = 0, idle_cut_rounds_ = 0;
  double room_at_last_cuts_ = 0;
  uint64_t next_restart_;
};

}  // namespace pz

struct pz_tree {
  explicit pz_tree(size_t memory_limit) : control(memory_limit) {}

  pz::Control control;
  std::unique_ptr<pz::Tree> tree;
};
