// What the native tests share: running tasks through the C interface, and files in memory.
#pragma once

#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

#include "interface/pysat_zdd.h"

#define REQUIRE(condition)                                                 \
  do {                                                                     \
    if (!(condition)) {                                                    \
      std::fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, #condition); \
      std::abort();                                                        \
    }                                                                      \
  } while (0)

using Ints = std::vector<int32_t>;

inline pz_ints lend(const Ints &values) { return {values.data(), values.size()}; }

struct Cnf {
  Ints literals, sizes;

  void add(const Ints &clause) {
    literals.insert(literals.end(), clause.begin(), clause.end());
    sizes.push_back(int32_t(clause.size()));
  }
  pz_formula lent() const { return {lend(literals), lend(sizes), {}}; }
};

inline Ints copy_of(pz_ints values) { return Ints(values.data, values.data + values.size); }
inline Cnf copy_of(const pz_formula &f) { return {copy_of(f.literals), copy_of(f.sizes)}; }

inline bool holds(const Cnf &cnf, unsigned bits) {
  const int32_t *literal = cnf.literals.data();
  for (int32_t size : cnf.sizes) {
    bool satisfied = false;
    for (; size--; literal++) satisfied |= (bits >> (std::abs(*literal) - 1) & 1) == (*literal > 0);
    if (!satisfied) return false;
  }
  return true;
}

// The model has a literal for each variable, in their order.
inline bool holds(const Cnf &cnf, const Ints &model) {
  const int32_t *literal = cnf.literals.data();
  for (int32_t size : cnf.sizes) {
    bool satisfied = false;
    for (; size--; literal++) satisfied |= model.at(std::abs(*literal) - 1) == *literal;
    if (!satisfied) return false;
  }
  return true;
}

inline unsigned bits_of(const Ints &literals) {
  unsigned bits = 0;
  for (int32_t literal : literals) bits |= literal > 0 ? 1u << (literal - 1) : 0;
  return bits;
}

// A job that has ended. Its result is valid for as long as this lives.
template <class Task, class Result>
struct Ended {
  Ended(pz_job *(*start)(const pz_setup *, const Task *, Result *), const Task &task,
        const pz_setup &setup = {})
      : job(start(&setup, &task, &result)) {
    REQUIRE(job);
    for (pz_step step; !pz_wait(job, 0.001);) pz_take_step(job, &step);
    const pz_ending ending = pz_get_ending(job);
    status = ending.status;
    cause.assign(ending.cause.data, ending.cause.size);
    if (status == PZ_FAILED) std::fprintf(stderr, "%s\n", cause.c_str());
    REQUIRE(status != PZ_FAILED);
  }
  Ended(const Ended &) = delete;
  ~Ended() { pz_free(job); }

  const Result *operator->() const { return &result; }

  Result result;
  pz_job *const job;
  pz_status status;
  std::string cause;
};

inline pz_eliminate_task elimination(const Cnf &cnf, pz_engine engine, pz_goal goal = PZ_DECIDE) {
  pz_eliminate_task task{};
  task.formula = cnf.lent();
  task.engine = engine;
  task.goal = goal;
  task.max_literals = 1 << 20;
  return task;
}

inline bool refutes(const Cnf &cnf, int file) {
  return Ended(pz_check, {cnf.lent(), 0, file, 0, {}})->is_verified;
}

inline Cnf pigeonhole(int pigeons, int holes) {
  Cnf cnf;
  for (int pigeon = 0; pigeon < pigeons; pigeon++) {
    Ints somewhere;
    for (int hole = 0; hole < holes; hole++) {
      somewhere.push_back(hole * pigeons + pigeon + 1);
      for (int other = 0; other < pigeon; other++) {
        cnf.add({-somewhere.back(), -(hole * pigeons + other + 1)});
      }
    }
    cnf.add(somewhere);
  }
  return cnf;
}

class TemporaryFile {
 public:
  TemporaryFile() : file_(std::tmpfile()) { REQUIRE(file_); }
  TemporaryFile(const TemporaryFile &) = delete;
  ~TemporaryFile() { std::fclose(file_); }

  // At its start, with these contents.
  int holding(const std::string &contents) {
    REQUIRE(ftruncate(fileno(file_), 0) == 0);
    REQUIRE(pwrite(fileno(file_), contents.data(), contents.size(), 0) == ssize_t(contents.size()));
    return rewound();
  }
  int rewound() {
    lseek(fileno(file_), 0, SEEK_SET);
    return fileno(file_);
  }
  std::string contents() {
    std::string all(size_t(lseek(fileno(file_), 0, SEEK_END)), '\0');
    REQUIRE(pread(fileno(file_), all.data(), all.size(), 0) == ssize_t(all.size()));
    return all;
  }

 private:
  std::FILE *file_;
};
