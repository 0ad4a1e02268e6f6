#include "checker/lrat.hpp"

#include <array>
#include <cstdlib>
#include <memory>
#include <set>

#include "checker/steps.hpp"

namespace lrat {
namespace {

using Literal = uint32_t;  // a dense variable, doubled, plus one if negated

struct Clause {
  const Literal *first, *last;

  const Literal *begin() const { return first; }
  const Literal *end() const { return last; }
};

// Clauses by number. Numbers only rise, so each page is filled once and freed when it is empty.
class ClauseTable {
 public:
  static constexpr int64_t kHighest = int64_t{1} << 36;

  void add(int64_t id, const std::vector<Literal> &clause) {
    if (Page *last = find(last_id_); last && last != find(id)) last->words.shrink_to_fit();
    last_id_ = id;
    const size_t index = size_t(id >> 2 * kBits);
    if (index >= shelves_.size()) shelves_.resize(index + 1);
    if (!shelves_[index]) {
      shelves_[index] = std::make_unique<Shelf>();
      bytes_ += sizeof(Shelf);
    }
    if (!slot(id)) {
      slot(id) = std::make_unique<Page>();
      bytes_ += sizeof(Page);
    }
    Page &page = *slot(id);
    if (page.words.size() + clause.size() >= UINT32_MAX - 1) throw std::bad_alloc();
    page.words.push_back(Literal(clause.size()));
    page.starts[id & kMask] = uint32_t(page.words.size());
    page.words.insert(page.words.end(), clause.begin(), clause.end());
    page.live++;
    bytes_ += sizeof(Literal) * (clause.size() + 1);
  }

  Clause get(int64_t id) const {
    const Page *page = find(id);
    if (!page || !page->starts[id & kMask]) {
      throw Rejected{"clause " + std::to_string(id) + " does not exist or was deleted"};
    }
    return clause_at(*page, page->starts[id & kMask]);
  }

  void remove(int64_t id) {
    std::unique_ptr<Page> &page = slot(id);
    page->starts[id & kMask] = 0;
    if (--page->live) return;
    bytes_ -= sizeof(Page) + sizeof(Literal) * page->words.size();
    page.reset();
  }

  template <class Visit>
  void for_each(Visit visit) const {
    for (int64_t first = 0; last_id_ && first <= last_id_; first += kMask + 1) {
      if (!shelves_[size_t(first >> 2 * kBits)]) first |= kMask << kBits;
      const Page *page = find(first);
      for (int64_t i = 0; page && i <= kMask; i++) {
        if (page->starts[i]) visit(first + i, clause_at(*page, page->starts[i]));
      }
    }
  }

  size_t bytes() const { return bytes_ + 8 * shelves_.capacity(); }

 private:
  static constexpr int kBits = 10;
  static constexpr int64_t kMask = (1 << kBits) - 1;

  struct Page {
    uint32_t starts[kMask + 1] = {};  // 0 for no clause; the size is in the word before
    std::vector<Literal> words;
    size_t live = 0;
  };

  // Two levels, so that a high number costs no more than a low one.
  using Shelf = std::array<std::unique_ptr<Page>, kMask + 1>;

  std::unique_ptr<Page> &slot(int64_t id) const {
    return (*shelves_[size_t(id >> 2 * kBits)])[size_t(id >> kBits & kMask)];
  }
  Page *find(int64_t id) const {
    const size_t index = size_t(id >> 2 * kBits);
    return id >= 0 && index < shelves_.size() && shelves_[index] ? slot(id).get() : nullptr;
  }
  static Clause clause_at(const Page &page, uint32_t start) {
    const Literal *first = page.words.data() + start;
    return {first, first + first[-1]};
  }

  std::vector<std::unique_ptr<Shelf>> shelves_;
  int64_t last_id_ = 0;
  size_t bytes_ = 0;
};

class Checker {
 public:
  Checker(int64_t protected_variables, const Watch &watch)
      : protected_(protected_variables), watch_(watch) {}

  void add_input(const Clauses &formula) {
    for_each_given(formula, [&] {
      store(last_id_ + 1);
      if (clause_.empty()) empty_input_ = true;
    });
  }

  // Such a formula needs no step, and drat-trim writes none for it.
  bool has_empty_input() const { return empty_input_; }

  // held is what the caller has, or is about to take, beyond the clauses.
  void watch(size_t held = 0) const {
    watch_(table_.bytes() + 5 * false_.capacity() + 4 * pages_.capacity() + listed_ + held);
  }

  // True once the empty clause is derived.
  bool apply(const Step &step) {
    if (step.deletion) {
      for (int64_t id : step.hints) {
        for (Literal literal : table_.get(id)) occurrences_[literal]--;
        table_.remove(id);
      }
      return false;
    }
    if (step.id <= last_id_) throw Rejected{"clause numbers must rise"};
    if (step.id >= ClauseTable::kHighest) throw Rejected{"a clause number is too large"};
    read_clause(step.literals.data(), step.literals.data() + step.literals.size());
    justify(step);
    unassign(0);
    store(step.id);
    return clause_.empty();
  }

  void require_present(const Clauses &target) {
    std::set<std::vector<Literal>> present;
    const auto sorted = [](std::vector<Literal> clause) {
      std::sort(clause.begin(), clause.end());
      return clause;
    };
    table_.for_each([&](int64_t, Clause clause) {
      present.insert(sorted({clause.first, clause.last}));
      listed_ += 80 + sizeof(Literal) * size_t(clause.last - clause.first);
      tick();
    });
    size_t position = 0;
    for_each_given(target, [&] {
      position++;
      if (present.count(sorted(clause_))) return;
      throw Rejected{"clause " + std::to_string(position) + " of the target is not derived"};
    });
  }

 private:
  static constexpr int kPageBits = 10;

  void tick() {
    if (++ticks_ % 256 == 0) watch();
  }

  template <class Visit>
  void for_each_given(const Clauses &clauses, Visit visit) {
    const int32_t *next = clauses.literals;
    for (size_t i = 0; i < clauses.count; next += clauses.sizes[i++]) {
      read_clause(next, next + clauses.sizes[i]);
      visit();
      tick();
    }
  }

  // Variables get room a page at a time, so that a high number costs no more than a low one.
  Literal translate(int64_t given) {
    if (given > INT32_MAX || given < -INT32_MAX) throw Rejected{"a variable is too large"};
    const size_t variable = size_t(std::abs(given)), page = variable >> kPageBits;
    if (page >= pages_.size()) {
      watch(4 * (page - pages_.size()));
      pages_.resize(page + 1);
    }
    if (!pages_[page]) {
      watch(false_.size() == false_.capacity() ? 5 * false_.size() : 0);
      false_.resize(false_.size() + (2 << kPageBits));
      occurrences_.resize(false_.size());
      pages_[page] = uint32_t(false_.size() >> (kPageBits + 1));
    }
    return Literal((pages_[page] - 1) << kPageBits | (variable & ((1 << kPageBits) - 1))) * 2 +
           (given < 0);
  }

  // Drops repeated literals, and keeps the first one first.
  template <class Number>
  void read_clause(const Number *first, const Number *last) {
    clause_.clear();
    for (; first != last; ++first) {
      const Literal literal = translate(*first);
      if (!false_[literal]) clause_.push_back(literal);
      false_[literal] = true;
    }
    for (Literal literal : clause_) false_[literal] = false;
  }

  void store(int64_t id) {
    table_.add(id, clause_);
    for (Literal literal : clause_) occurrences_[literal]++;
    last_id_ = id;
  }

  // False if the literal is true already, which is a conflict.
  bool falsify(Literal literal) {
    if (false_[literal ^ 1]) return false;
    if (!false_[literal]) trail_.push_back(literal);
    false_[literal] = true;
    return true;
  }

  void unassign(size_t keep) {
    for (; trail_.size() > keep; trail_.pop_back()) false_[trail_.back()] = false;
  }

  // Follows positive hints up to the next RAT case; true on a conflict.
  bool propagate(const int64_t *&hint, const int64_t *end) {
    for (; hint != end && *hint > 0; ++hint) {
      tick();
      const Literal *open = nullptr;
      for (const Literal &literal : table_.get(*hint)) {
        if (false_[literal]) continue;
        if (open) throw Rejected{"hint " + std::to_string(*hint) + " is not a unit clause"};
        open = &literal;
      }
      if (!open) return true;
      falsify(*open ^ 1);
    }
    return false;
  }

  void justify(const Step &step) {
    const int64_t *hint = step.hints.data(), *const end = hint + step.hints.size();
    for (Literal literal : clause_) {
      if (!falsify(literal)) return;
    }
    if (propagate(hint, end)) return;
    if (clause_.empty()) throw Rejected{"the hints reach no conflict"};
    if (std::abs(step.literals[0]) <= protected_) {
      throw Rejected{
          "the hints reach no conflict, and RAT on the formula's variables derives nothing"};
    }

    const Literal clash = clause_[0] ^ 1;
    const size_t shared = trail_.size();
    cases_.clear();
    while (hint != end) {
      const int64_t id = -*hint++;
      const Clause other = table_.get(id);
      if (std::find(other.begin(), other.end(), clash) == other.end()) {
        throw Rejected{"clause " + std::to_string(id) + " does not resolve with this one"};
      }
      if (!is_blocked(other, clash) && !propagate(hint, end)) {
        throw Rejected{"the hints for the resolvent with " + std::to_string(id) +
                       " reach no conflict"};
      }
      while (hint != end && *hint > 0) ++hint;
      unassign(shared);
      cases_.push_back(id);
    }
    std::sort(cases_.begin(), cases_.end());
    cases_.erase(std::unique(cases_.begin(), cases_.end()), cases_.end());
    if (cases_.size() == occurrences_[clash]) return;

    // A case may be left out when its resolvent is true at once.
    table_.for_each([&](int64_t id, Clause other) {
      tick();
      if (std::find(other.begin(), other.end(), clash) == other.end()) return;
      if (!std::binary_search(cases_.begin(), cases_.end(), id) && !is_blocked(other, clash)) {
        throw Rejected{"the hints reach no conflict, and give no RAT case for clause " +
                       std::to_string(id)};
      }
      unassign(shared);
    });
  }

  // Falsifies the other clause's part of the resolvent; true if that is a conflict already.
  bool is_blocked(Clause other, Literal clash) {
    return std::any_of(other.begin(), other.end(),
                       [&](Literal literal) { return literal != clash && !falsify(literal); });
  }

  const int64_t protected_;
  const Watch &watch_;
  size_t ticks_ = 0, listed_ = 0;
  bool empty_input_ = false;
  ClauseTable table_;
  int64_t last_id_ = 0;
  std::vector<uint32_t> pages_;  // by a variable's high bits: 1 + its page, or 0
  std::vector<uint8_t> false_;
  std::vector<uint32_t> occurrences_;
  std::vector<Literal> clause_, trail_;
  std::vector<int64_t> cases_;
};

}  // namespace

Verdict check(const Clauses &formula, int file, const Target *target, const Watch &watch) {
  Checker checker(target ? target->variables : 0, watch);
  Step step;
  int64_t added = 0;
  try {
    checker.add_input(formula);
    StepReader reader(
        file, [&] { checker.watch(8 * (step.literals.capacity() + step.hints.capacity())); });
    for (uint64_t lines = 0; reader.read(step); lines++) {
      if (lines % 64 == 0) checker.watch();
      const bool refuted = checker.apply(step);
      added += !step.deletion;
      if (refuted) return {true, added, 0, ""};
    }
    if (checker.has_empty_input()) return {true, added, 0, ""};
    if (!target) throw Rejected{"the proof ends without the empty clause"};
    checker.require_present(target->clauses);
    return {true, added, 0, ""};
  } catch (const Rejected &rejection) {
    return {false, added, step.id, rejection.reason};
  }
}

}  // namespace lrat
