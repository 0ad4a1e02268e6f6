// Continues a proof with a CDCL solver's DRAT steps. Each is checked by unit propagation as it is
// read, which gives the hints that LRAT needs. The solver's variables get their names back, and
// those that it made up get fresh ones.
#include "hints/elaborate.hpp"

#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <unordered_map>
#include <unordered_set>

#include "formula/formula.hpp"
#include "propagation/propagator.hpp"

namespace pz {
namespace {

class DratReader {
 public:
  explicit DratReader(int file) : file_(file), buffer_(1 << 16) {
    fill();
    // Text has no byte 0, and in binary one ends every step.
    const auto filled = buffer_.begin() + long(size_);
    binary_ = size_ && (buffer_[0] == 'a' || std::find(buffer_.begin(), filled, 0) != filled);
  }

  int64_t place() const { return offset_ - int64_t(size_ - at_); }

  // False at the end, also when that cuts a step short.
  bool read(bool &deletion, std::vector<int32_t> &clause) {
    clause.clear();
    deletion = binary_ && get() == 'd';
    for (int64_t literal; binary_ ? read_binary(literal) : read_text(literal, deletion);) {
      if (literal == 0) return true;
      if (std::abs(literal) > INT32_MAX) return false;
      clause.push_back(int32_t(literal));
    }
    return false;
  }

 private:
  bool read_binary(int64_t &literal) {
    int64_t code = 0;
    for (int shift = 0, byte; shift < 35 && (byte = get()) >= 0; shift += 7) {
      code |= int64_t(byte & 127) << shift;
      literal = code & 1 ? -(code >> 1) : code >> 1;
      if (byte < 128) return true;
    }
    return false;
  }

  bool read_text(int64_t &literal, bool &deletion) {
    int byte = get(), sign = 1;
    for (; byte < '0' || byte > '9'; byte = get()) {
      if (byte < 0) return false;
      deletion |= byte == 'd';
      if (byte == '-') sign = -1;
    }
    for (literal = 0; byte >= '0' && byte <= '9' && literal <= INT32_MAX; byte = get()) {
      literal = 10 * literal + (byte - '0');
    }
    literal *= sign;
    return true;
  }

  int get() {
    if (at_ == size_) fill();
    return at_ < size_ ? buffer_[at_++] : -1;
  }

  void fill() {
    ssize_t got;
    do {
      got = pread(file_, buffer_.data(), buffer_.size(), offset_);
    } while (got < 0 && errno == EINTR);
    if (got < 0) throw IoError{errno};
    offset_ += got;
    size_ = size_t(got);
    at_ = 0;
  }

  const int file_;
  std::vector<uint8_t> buffer_;
  size_t size_ = 0, at_ = 0;
  off_t offset_ = 0;
  bool binary_;
};

class Elaborator {
 public:
  Elaborator(Context &context, const pz_elaborate_task &task)
      : context_(context),
        task_(task),
        proof_(*context.proof),
        numbering_(view(task.formula.literals)),
        names_(numbering_.names()),
        clauses_(names_, context.proof),
        account_(context.control) {}

  pz_status run(int64_t &steps_read) {
    {
      const Formula formula(task_.formula, numbering_, &proof_, context_.control);
      for (size_t i = 0; i < formula.size(); i++) insert(formula[i], formula.id(i), is_joined());
    }
    DratReader reader(task_.drat_file);
    std::vector<int32_t> given;
    bool deletion;
    for (clauses_.propagate_fixed(); !clauses_.refuted(); clauses_.propagate_fixed()) {
      const bool concludes = is_conclusion_due(reader.place());
      if (concludes) {
        const Span<int32_t> conclusion(next_literal_,
                                       size_t(task_.conclusions.sizes.data[concluded_++]));
        given.assign(conclusion.begin(), conclusion.end());
        next_literal_ = conclusion.end();
        deletion = false;
      } else {
        forget_ended_solver(reader.place());
        if (!reader.read(deletion, given)) throw Stop{PZ_CUT_SHORT};
        steps_read++;
      }
      tidy();
      clause_.clear();
      for (int32_t literal : given)
        clause_.push_back(positive(level(std::abs(literal))) + (literal < 0));
      if (clause_.empty()) continue;
      const Lit pivot = clause_[0];
      if (normalise(clause_)) deletion ? remove() : add(pivot, concludes);
    }
    return PZ_REFUTED;
  }

 private:
  bool is_joined() const { return task_.ends.size; }

  bool is_conclusion_due(int64_t place) const {
    return concluded_ < std::min(task_.places.size, task_.conclusions.sizes.size) &&
           task_.places.data[concluded_] <= place;
  }

  void forget_ended_solver(int64_t place) {
    for (; ended_ < task_.ends.size && task_.ends.data[ended_] <= place; ended_++) {
      while (!by_hash_.empty()) remove(by_hash_.begin());
    }
  }

  Level level(int32_t variable) {
    const Span<int32_t> names = view(task_.names);
    const bool named = names.empty() || size_t(variable) <= names.size();
    const Level known =
        !named ? kNoLevel : numbering_.find(names.empty() ? variable : names[size_t(variable) - 1]);
    if (known != kNoLevel) return known;
    const auto [entry, is_new] = made_up_.try_emplace(variable, Level(names_.size()));
    if (is_new) {
      names_.push_back(proof_.fresh_variable());
      clauses_.add_levels();
    }
    return entry->second;
  }

  static uint64_t hash(Span<Lit> clause) {
    uint64_t sum = 0;
    for (Lit lit : clause) {
      const uint64_t mixed = (lit + uint64_t{1}) * 0x9E3779B97F4A7C15u;
      sum += (mixed ^ mixed >> 29) * 0xBF58476D1CE4E5B9u;
    }
    return sum;
  }

  // The next solver starts from the formula again, so one that lasts is never removed.
  void insert(Span<Lit> clause, Id id, bool lasts) {
    const CRef c = clauses_.insert(clause, id);
    if (c == kNoClause) return;
    if (lasts) lasting_.insert(clauses_.id(c));
    if (!lasts) by_hash_.emplace(hash(clause), c);
  }

  void remove(std::unordered_multimap<uint64_t, CRef>::iterator entry) {
    clauses_.unlog(clauses_.id(entry->second), clauses_.literals(entry->second));
    clauses_.kill(entry->second);
    by_hash_.erase(entry);
  }

  void remove() {
    const auto in_clause = [&](Lit lit) {
      return std::binary_search(clause_.begin(), clause_.end(), lit);
    };
    for (auto [at, end] = by_hash_.equal_range(hash(clause_)); at != end; ++at) {
      const Span<Lit> other = clauses_.literals(at->second);
      if (other.size() == clause_.size() && std::all_of(other.begin(), other.end(), in_clause))
        return remove(at);
    }
  }

  // A step that does not check is left out: if it was needed, the empty clause is never reached.
  void add(Lit pivot, bool lasts) {
    if (std::any_of(clause_.begin(), clause_.end(),
                    [&](Lit lit) { return clauses_.value(lit) > 0; })) {
      return;
    }
    std::iter_swap(clause_.begin(), std::find(clause_.begin(), clause_.end(), pivot));
    if (clauses_.implies(clause_))
      return insert(clause_, clauses_.log(clause_, clauses_.hints), lasts);
    if (!is_joined() && is_rat(pivot)) insert(clause_, clauses_.log(clause_, cases_), false);
  }

  bool is_rat(Lit pivot) {
    if (clauses_.value(pivot)) return false;
    cases_.clear();
    std::vector<Lit> resolvent;
    for (CRef c = 0; c < clauses_.end(); c = clauses_.next(c)) {
      const Span<Lit> other = clauses_.literals(c);
      if (clauses_.is_dead(c) ||
          std::find(other.begin(), other.end(), negated(pivot)) == other.end()) {
        continue;
      }
      resolvent = clause_;
      std::remove_copy(other.begin(), other.end(), std::back_inserter(resolvent), negated(pivot));
      cases_.push_back(-clauses_.id(c));
      if (!normalise(resolvent)) continue;
      if (!clauses_.implies(resolvent)) return false;
      cases_.insert(cases_.end(), clauses_.hints.begin(), clauses_.hints.end());
    }
    return true;
  }

  void tidy() {
    context_.control.check();
    account_.resize(clauses_.bytes() + 40 * (by_hash_.size() + lasting_.size()));
    if (!clauses_.is_wasteful()) return;
    clauses_.compact();
    by_hash_.clear();
    for (CRef c = 0; c < clauses_.end(); c = clauses_.next(c)) {
      if (!lasting_.count(clauses_.id(c))) by_hash_.emplace(hash(clauses_.literals(c)), c);
    }
  }

  Context &context_;
  const pz_elaborate_task &task_;
  Proof &proof_;
  const Numbering numbering_;
  std::vector<int32_t> names_;
  Propagator clauses_;
  Reservation account_;
  std::unordered_map<int32_t, Level> made_up_;
  std::unordered_multimap<uint64_t, CRef> by_hash_;
  std::unordered_set<Id> lasting_;
  size_t concluded_ = 0, ended_ = 0;
  const int32_t *next_literal_ = task_.conclusions.literals.data;
  std::vector<Lit> clause_;
  std::vector<Id> cases_;
};

}  // namespace

pz_status elaborate(Context &context, const pz_elaborate_task &task, pz_elaborate_result &result) {
  return Elaborator(context, task).run(result.steps_read);
}

}  // namespace pz
