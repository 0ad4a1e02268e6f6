// Writes LRAT or DRAT, as text or binary, to a file as it goes. All proof output passes here.
#pragma once

#include <map>
#include <memory>
#include <vector>

#include "base/control.hpp"
#include "base/numbering.hpp"

namespace pz {

class Proof {
 public:
  Proof(int file, bool lrat, bool binary, Id input_clauses, int32_t input_variables);

  // A negative hint opens a RAT case. Whatever follows the empty clause is dropped.
  Id add(Span<int32_t> clause, Span<Id> hints);
  Id add(const Numbering &numbering, Span<Lit> clause, Span<Id> hints);
  void remove(Id id, Span<int32_t> clause);
  void remove(Id id, const Numbering &numbering, Span<Lit> clause);
  // DRAT checkers drop tautologies as they read, and would miss them later.
  void remove_tautology(Id id) {
    if (lrat_) remove(id, {});
  }

  // Until end_guard, each new clause gets the guard as a further literal, and no older one is
  // removed. The units are in the proof already, with the guard.
  void begin_guard(int32_t guard, Span<int32_t> units, Span<Id> ids);
  // After the empty clause: derives the conclusion from the guard and one more clause, and removes
  // all that have the guard.
  Id end_guard(Span<int32_t> conclusion, Id reason);

  int32_t fresh_variable();
  void flush();
  // A wait for a full pipe ends, with an IoError, when this job is cancelled.
  void watch(const Control &control) { control_ = &control; }

  bool is_refuted() const { return refuted_; }
  bool is_lrat() const { return lrat_; }
  Id added() const { return last_id_ - input_clauses_; }
  int32_t variables() const { return variables_; }

 private:
  Span<int32_t> externalise(const Numbering &numbering, Span<Lit> clause);
  void write_removal(Id id, Span<int32_t> clause);
  void write_removals();
  void write_buffer();
  void put(int64_t number);
  template <class T>
  void put_list(Span<T> numbers);
  void put_letter(char letter);

  const Control *control_ = nullptr;
  const int file_;
  const bool lrat_, binary_;
  const Id input_clauses_;
  Id last_id_;
  int32_t variables_;
  bool refuted_ = false;
  int32_t guard_ = 0;
  std::map<Id, std::vector<int32_t>> guarded_;
  std::vector<Id> removals_;  // LRAT takes many on one line
  std::vector<int32_t> external_;
  std::unique_ptr<char[]> buffer_;
  char *next_;
};

}  // namespace pz
