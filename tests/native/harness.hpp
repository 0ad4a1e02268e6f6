// What the native tests share: running tasks through the C interface, and files in memory.
#pragma once

#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

#include "pysat_zdd.h"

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
  pz_formula lent() const { return {lend(literals), lend(sizes), nullptr}; }
};

struct Outcome {
  pz_status status;
  bool has_residual;
  Cnf formula;
  Ints variables, trail;
  std::vector<int64_t> numbers;
  std::string text;
  pz_counters counters;
};

template <class Values>
Values copy_of(pz_bytes bytes) {
  const auto *first = static_cast<const typename Values::value_type *>(bytes.data);
  return Values(first, first + bytes.size / sizeof(*first));
}

inline Outcome collect(pz_job *job) {
  REQUIRE(job);
  while (!pz_wait(job, 0.001)) pz_take_steps(job);
  const pz_outputs out = pz_get_outputs(job);
  Outcome outcome{out.status,
                  bool(out.has_residual),
                  {copy_of<Ints>(out.literals), copy_of<Ints>(out.sizes)},
                  copy_of<Ints>(out.variables),
                  copy_of<Ints>(out.trail),
                  copy_of<std::vector<int64_t>>(out.numbers),
                  copy_of<std::string>(out.text),
                  pz_get_counters(job)};
  pz_free(job);
  if (outcome.status == PZ_FAILED) std::fprintf(stderr, "%s\n", outcome.text.c_str());
  REQUIRE(outcome.status != PZ_FAILED);
  return outcome;
}

inline pz_task task_for(pz_kind kind, const Cnf &formula) {
  pz_task task{};
  task.kind = kind;
  task.formula = formula.lent();
  task.max_literals = 1 << 20;
  return task;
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
