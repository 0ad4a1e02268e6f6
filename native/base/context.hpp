// What every running job has at hand: its setup, its limits, and the ways back to its caller.
#pragma once

#include <mutex>

#include "base/control.hpp"
#include "base/outputs.hpp"

namespace pz {

class Proof;

struct StepReport {
  std::vector<int32_t> variables;
  bool sides_are_cofactors = false;
  Size left, right, result, formula;
  Clauses listed;
};

// Reports that the job's thread writes and the caller's thread collects.
class StepQueue {
 public:
  void push(StepReport &&report) {
    const std::lock_guard<std::mutex> lock(mutex_);
    waiting_.push_back(std::move(report));
  }
  bool take(pz_step &step) {
    if (next_ == taken_.size()) {
      taken_.clear();
      next_ = 0;
      const std::lock_guard<std::mutex> lock(mutex_);
      taken_.swap(waiting_);
      if (taken_.empty()) return false;
    }
    StepReport &report = taken_[next_++];
    shown_ = {};
    step = {shown_.give(std::move(report.variables)),
            report.sides_are_cofactors,
            shown_.give(report.left),
            shown_.give(report.right),
            shown_.give(report.result),
            shown_.give(report.formula),
            shown_.give(std::move(report.listed))};
    return true;
  }

 private:
  std::mutex mutex_;
  std::vector<StepReport> waiting_;
  std::vector<StepReport> taken_;  // this and what follows are the caller's alone
  size_t next_ = 0;
  Outputs shown_;
};

struct Context {
  explicit Context(const pz_setup &given)
      : setup(given),
        control(given.memory_limit, given.account),
        proof(reinterpret_cast<Proof *>(given.proof)) {}

  const pz_setup setup;
  Control control;
  Proof *const proof;
  Outputs outputs;
  StepQueue steps;
};

}  // namespace pz
