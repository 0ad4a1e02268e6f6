// Proof steps for arguments that are put together clause by clause. A step is offered clauses in
// the order in which they are needed, and keeps as hints exactly those that are unit or false. So
// one piece of code serves wherever literals coincide or are constant.
#pragma once

#include <algorithm>
#include <initializer_list>

#include "base/short_list.hpp"
#include "proof/proof.hpp"

namespace pz {

using Name = int64_t;  // a literal as the proof has it, or a constant

constexpr Name kYes = Name{1} << 40, kNo = -kYes;

// A clause of the proof. Without a number it is true anyway, and needs no step.
struct Line {
  Id id = 0;
  ShortList<int32_t, 4> literals;
  bool is_ours = false;  // else it is not ours to delete
};

// name is the disjunction of the inputs.
struct Disjunction {
  Name name = kNo;
  Line down;
  std::vector<Line> ups;  // one for each input
};

class Lines {
 public:
  explicit Lines(Proof &proof) : proof_(proof) {}

  Lines &prove(Span<Name> goal);
  Lines &prove(std::initializer_list<Name> goal) { return prove({goal.begin(), goal.size()}); }
  Lines &by(Id id, Span<int32_t> clause);
  Lines &by(const Line &line) { return by(line.id, line.literals); }
  Lines &by(const std::vector<Line> &lines);
  // For those who keep only a line's number, and know its clause of up to four names.
  Lines &by_names(Id id, Span<Name> clause) { return id ? by(id, Few(clause)) : *this; }
  Lines &by_names(Id id, std::initializer_list<Name> clause) {
    return by_names(id, {clause.begin(), clause.size()});
  }
  Id write();
  void forget(Id id, Span<Name> clause);
  void forget(Id id, std::initializer_list<Name> clause) {
    forget(id, {clause.begin(), clause.size()});
  }
  // last are hints that are known to reach a conflict from here.
  Line done(Span<Id> last = {});

  Name fresh() { return proof_.fresh_variable(); }
  // The clauses of a fresh variable, which comes first in each: all with its negation, and then
  // those without, each of which must clash with each of the former in another variable too.
  Line define(Span<Name> clause);
  Line define(std::initializer_list<Name> clause) {
    return define({clause.begin(), clause.size()});
  }
  Disjunction disjunction(Span<Name> inputs);

  void forget(Line &line);
  void forget(std::vector<Line> &lines);

 private:
  struct Few {
    explicit Few(Span<Name> clause) {
      for (Name name : clause) {
        if (name != kNo && !std::count(literals, literals + size, name))
          literals[size++] = int32_t(name);
      }
    }
    operator Span<int32_t>() const { return {literals, size}; }

    int32_t literals[4];
    size_t size = 0;
  };

  bool start(Span<Name> clause);
  size_t slot_of(int32_t literal) const;
  bool is_false(int32_t literal) const { return slots_[slot_of(literal)] == literal; }
  void grow();
  void falsify(int32_t literal);

  Proof &proof_;
  std::vector<int32_t> goal_, false_;
  std::vector<int32_t> slots_ = std::vector<int32_t>(64);  // a hash table of false_
  std::vector<Id> hints_, cases_;
  bool is_true_ = false, has_conflict_ = false;
  int32_t defining_ = 0;
};

}  // namespace pz
