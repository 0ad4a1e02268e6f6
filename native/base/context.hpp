// What a running task has at hand: its inputs, its limits and the place for its outputs.
#pragma once

#include <mutex>
#include <string>
#include <vector>

#include "base/control.hpp"
#include "base/formula.hpp"

namespace pz {

struct Outputs {
  std::vector<int32_t> literals, sizes, variables, trail;
  std::vector<int64_t> ids, numbers;
  std::string data, text;
  bool has_residual = false;

  void add_clause(Span<int32_t> clause, Id id) {
    literals.insert(literals.end(), clause.begin(), clause.end());
    sizes.push_back(int32_t(clause.size()));
    ids.push_back(id);
  }
  void add_clause(const Numbering &numbering, Span<Lit> clause, Id id) {
    for (Lit lit : clause) literals.push_back(numbering.external(lit));
    sizes.push_back(int32_t(clause.size()));
    ids.push_back(id);
  }
};

// Lines that the job's thread writes and the caller's thread collects.
class StepQueue {
 public:
  void push(const std::string &line) {
    const std::lock_guard<std::mutex> lock(mutex_);
    waiting_ += line;
  }
  const std::string &take() {
    const std::lock_guard<std::mutex> lock(mutex_);
    taken_.clear();
    taken_.swap(waiting_);
    return taken_;
  }

 private:
  std::mutex mutex_;
  std::string waiting_, taken_;
};

struct Context {
  explicit Context(const pz_task &given)
      : task(given), control(given.memory_limit), proof(reinterpret_cast<Proof *>(given.proof)) {}

  const pz_task task;
  Control control;
  Proof *const proof;
  Outputs out;
  StepQueue steps;
};

}  // namespace pz
