#include "local/resolver.hpp"

#include <algorithm>
#include <utility>

#include "diagram/zdd.hpp"
#include "local/effort.hpp"

namespace pz {
namespace {

// Points the spans, of which only the sizes are known, at consecutive parts of literals.
void anchor(ClauseList &clauses, const std::vector<Lit> &literals) {
  const Lit *next = literals.data();
  for (Span<Lit> &clause : clauses) {
    clause = {next, clause.size()};
    next += clause.size();
  }
}

}  // namespace

Resolver::Resolver(Elimination &job, const Numbering &numbering, const std::vector<bool> &kept,
                   Database &database, Trail &trail)
    : job_(job),
      numbering_(numbering),
      kept_(kept),
      database_(database),
      trail_(trail),
      manager_(job.context, effort::kRoomyForLocal),
      walk_(manager_.tables.store, job.control),
      reporter_(job.context, numbering, manager_.tables.store, walk_),
      account_(job.control) {
  // Steps are given up by their work, and only one thread's count repeats exactly.
  manager_.team.work_alone();
}

void Resolver::select(Level variable) {
  pos.lit = positive(variable);
  neg.lit = negated(pos.lit);
  for (Side *side : {&pos, &neg}) {
    side->gate = 0;
    side->clauses.clear();
    for (const auto &occurrence : database_.occurrences(side->lit)) {
      side->clauses.push_back(occurrence.clause);
    }
  }
}

bool Resolver::has_few_pairs(size_t limit) {
  if (pos.clauses.size() * neg.clauses.size() <= limit) return true;
  std::vector<uint8_t> &marks = database_.marks;
  size_t pairs = 0;
  for (size_t i = 0; i < pos.clauses.size() && pairs <= limit; i++) {
    const Span<Lit> first = database_.literals(pos.clauses[i]);
    for (Lit lit : first) marks[negated(lit)] = lit != pos.lit;
    const size_t partners = i < pos.gate || !(pos.gate + neg.gate) ? neg.clauses.size() : neg.gate;
    for (size_t j = 0; j < partners; j++) {
      const Span<Lit> second = database_.literals(neg.clauses[j]);
      pairs += std::none_of(second.begin(), second.end(), [&](Lit lit) { return marks[lit]; });
    }
    for (Lit lit : first) marks[negated(lit)] = false;
  }
  return pairs <= limit;
}

Ref Resolver::build(Worker &w, const Side &side, size_t first, size_t end) {
  operands_.clear();
  list_.clear();
  for (size_t i = first; i < end; i++) {
    const Span<Lit> clause = database_.literals(side.clauses[i]);
    std::remove_copy(clause.begin(), clause.end(), std::back_inserter(operands_), side.lit);
    std::sort(operands_.end() - long(clause.size() - 1), operands_.end());
    list_.emplace_back(nullptr, clause.size() - 1);
  }
  anchor(list_, operands_);
  sort_clauses(list_);
  // The database is kept free of subsumption, and a miss there only leaves a redundant resolvent.
  return build_zdd(w, list_);
}

bool Resolver::distribute(size_t max_clauses, uint64_t work) {
  using Z = Zdd<false>;
  resolvents_.clear();
  listed_.clear();
  const size_t p = pos.clauses.size(), n = neg.clauses.size();
  if (!p || !n) return true;

  Ref result = kTrue;
  manager_.begin_step(work);
  try {
    result = manager_.run([&](Worker &w) {
      const Ref all_neg = build(w, neg, 0, n);
      if (!(pos.gate + neg.gate)) return Z::distribute(w, build(w, pos, 0, p), all_neg);
      const Ref by_pos = Z::distribute(w, build(w, pos, 0, pos.gate), all_neg);
      const Ref gate_neg = build(w, neg, 0, neg.gate);
      return Z::unite_free(w, by_pos, Z::distribute(w, build(w, pos, pos.gate, p), gate_neg));
    });
  } catch (const Stop &stop) {
    if (stop.status != PZ_OUT_OF_WORK) throw;
    return false;
  }
  walk_.visit(result);
  if (Natural(max_clauses) < walk_.clauses(result)) return false;

  clause_.clear();
  list_clauses(manager_.tables.store, result, clause_, [&](Span<Lit> clause) {
    if (resolvents_.size() % 4096 == 4095)
      account_.resize(32 * (listed_.size() + resolvents_.size()));
    listed_.insert(listed_.end(), clause.begin(), clause.end());
    resolvents_.emplace_back(nullptr, clause.size());
  });
  anchor(resolvents_, listed_);
  return true;
}

size_t Resolver::longest_parent() const {
  size_t longest = 0;
  for_each_parent([&](CRef c) { longest = std::max(longest, database_.literals(c).size()); });
  return longest;
}

size_t Resolver::longest_resolvent() const {
  size_t longest = 0;
  for (Span<Lit> clause : resolvents_) longest = std::max(longest, clause.size());
  return longest;
}

// The variable is false to the smaller side, unless one of that side's clauses needs it.
void Resolver::record() {
  const Side &side = pos.clauses.size() <= neg.clauses.size() ? pos : neg;
  for (CRef c : side.clauses) trail_.clause(side.lit, database_.literals(c));
  const Lit otherwise = negated(side.lit);
  trail_.clause(otherwise, {&otherwise, 1});
  job_.out.eliminated.push_back(numbering_.name(level_of(side.lit)));
}

void Resolver::commit(uint64_t prune_ticks) {
  if (reporter_.enabled()) reporter_.describe_resolution(size_of(pos), size_of(neg), resolvents_);
  std::stable_sort(resolvents_.begin(), resolvents_.end(),
                   [](Span<Lit> a, Span<Lit> b) { return a.size() < b.size(); });
  if (prune_ticks) sift();
  for_each_parent([&](CRef c) { database_.detach(c); });
  const uint64_t start = database_.ticks;
  for (Span<Lit> resolvent : resolvents_) {
    if (prune_ticks && (job_.control.cancelled() || database_.ticks - start > prune_ticks)) {
      give_up();
    }
    clause_.assign(resolvent.begin(), resolvent.end());
    add_resolvent(prune_ticks);
  }
  record();
  for_each_parent([&](CRef c) { database_.unlog(database_.id(c), database_.literals(c)); });
  database_.settle();
  report(level_of(pos.lit));
}

// The resolvents that were added follow from the parents, so with those back all is as it was.
void Resolver::give_up() {
  for_each_parent([&](CRef c) {
    clause_.assign(database_.literals(c).begin(), database_.literals(c).end());
    database_.add(clause_, database_.id(c));
  });
  throw Stop{job_.control.cancelled() ? PZ_CANCELLED : PZ_OUT_OF_WORK};
}

// Most redundant resolvents follow from shorter ones of the same step, which is far quicker to
// see among just those than in the whole formula.
void Resolver::sift() {
  if (resolvents_.size() < effort::kWorthSifting) return;
  if (!sieve_) sieve_.emplace(numbering_.names(), nullptr);
  size_t left = 0;
  for (Span<Lit> resolvent : resolvents_) {
    job_.control.check();
    if (sieve_->implies(resolvent)) continue;
    if (resolvent.size() > 1) sieve_->insert(resolvent, 0);
    resolvents_[left++] = resolvent;
  }
  resolvents_.resize(left);
  sieve_->clear();
  database_.ticks += std::exchange(sieve_->ticks, 0);
}

Size Resolver::size_of(const Side &side) const {
  Size size{0, side.clauses.size()};
  for (CRef c : side.clauses) size.nodes += database_.literals(c).size() - 1;
  return size;
}

// A clause of the side that lies within the marked resolvent.
Id Resolver::parent(const Side &side) {
  const auto within = [&](Lit lit) { return lit == side.lit || database_.marks[lit]; };
  for (CRef c : side.clauses) {
    const Span<Lit> clause = database_.literals(c);
    if (std::all_of(clause.begin(), clause.end(), within)) return database_.id(c);
  }
  throw std::logic_error("a resolvent has no parent");
}

std::array<Id, 2> Resolver::parents() {
  if (!database_.logs()) return {};
  for (Lit lit : clause_) database_.marks[lit] = true;
  const std::array<Id, 2> both{parent(pos), parent(neg)};
  for (Lit lit : clause_) database_.marks[lit] = false;
  return both;
}

void Resolver::add_resolvent(bool prune) {
  database_.propagate_fixed();
  const auto is_true = [&](Lit lit) { return database_.value(lit) > 0; };
  const auto is_open = [&](Lit lit) { return database_.value(lit) == 0; };
  if (database_.refuted() || std::any_of(clause_.begin(), clause_.end(), is_true)) return;

  Propagator::Verdict verdict = Propagator::Verdict::needed;
  const auto is_kept = [&](Lit lit) { return kept_[level_of(lit)]; };
  if (prune && clause_.size() > 1 && std::all_of(clause_.begin(), clause_.end(), is_open)) {
    std::stable_partition(clause_.begin(), clause_.end(), is_kept);
    verdict = database_.examine(clause_, 0, kNoClause, core_);
  }
  if (verdict == Propagator::Verdict::needed)
    return database_.derive(clause_, {parents().data(), 2});
  reasons_ = database_.hints;
  if (verdict == Propagator::Verdict::shortened) {
    const Id whole = database_.log(clause_, {parents().data(), 2});
    if (database_.logs()) reasons_.back() = whole;
    database_.derive(core_, reasons_);
    return database_.unlog(whole, clause_);
  }
  // The resolvent is redundant. But a short reason for that, over kept variables, is likely part
  // of the result, and having it early makes many later resolvents redundant too.
  if (core_.size() < clause_.size() && std::all_of(core_.begin(), core_.end(), is_kept)) {
    shrink_core();
    database_.derive(core_, reasons_);
  }
}

// Each literal gets a turn at being tried last, where it is dropped if the others suffice.
void Resolver::shrink_core() {
  for (size_t turns = core_.size(); turns && core_.size() > 1; turns--) {
    std::rotate(core_.begin(), core_.begin() + 1, core_.end());
    const Propagator::Verdict verdict = database_.examine(core_, 0, kNoClause, clause_);
    if (verdict != Propagator::Verdict::implied || clause_.size() == core_.size()) continue;
    core_.swap(clause_);
    reasons_ = database_.hints;
  }
}

void Resolver::report(Level variable) {
  const bool sized = reporter_.enabled();
  reporter_.send({&variable, 1}, {database_.literal_count(), sized ? database_.clause_count() : 0});
}

}  // namespace pz
