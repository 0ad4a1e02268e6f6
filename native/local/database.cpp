#include "local/database.hpp"

#include <algorithm>

namespace pz {

uint32_t signature(Span<Lit> clause) {
  uint32_t bits = 0;
  for (Lit lit : clause) bits |= 1u << (level_of(lit) * 0x9E3779B1u >> 27);
  return bits;
}

Database::Database(Elimination &job, const Numbering &numbering)
    : Propagator(numbering.names(), job.proof),
      marks(2 * numbering.size()),
      control_(job.control),
      subsumes_(!(job.task.skipped & PZ_SUBSUMPTION)),
      account_(control_,
               bytes() + 32 * job.task.formula.sizes.size + 16 * job.task.formula.literals.size),
      occurrences_(marks.size()),
      counts_(marks.size()),
      is_touched_(numbering.size()) {
  const Formula formula(job.task.formula, numbering, job.proof, control_);
  for (size_t i = 0; i < formula.size(); i++) {
    for (Lit lit : formula[i]) counts_[lit]++;
  }
  reserve(formula.size(), formula.literal_count(), counts_);
  for (Lit lit = 0; lit < counts_.size(); lit++) {
    occurrences_[lit].reserve(counts_[lit] + counts_[lit] / 2);
    counts_[lit] = 0;
  }
  for (size_t i = 0; i < formula.size(); i++) {
    if (i % 65536 == 65535) control_.check();
    add(formula[i], formula.id(i));
  }
}

const std::vector<Database::Occurrence> &Database::occurrences(Lit lit) {
  std::vector<Occurrence> &list = occurrences_[lit];
  if (list.size() != counts_[lit]) {
    const auto dead = [&](const Occurrence &occurrence) { return is_dead(occurrence.clause); };
    list.erase(std::remove_if(list.begin(), list.end(), dead), list.end());
  }
  return list;
}

void Database::index(CRef c) {
  const uint32_t bits = signature(literals(c));
  for (Lit lit : literals(c)) occurrences_[lit].push_back({c, bits});
}

void Database::touch(Span<Lit> clause) {
  for (Lit lit : clause) {
    if (!is_touched_[level_of(lit)]) touched_.push_back(level_of(lit));
    is_touched_[level_of(lit)] = true;
  }
}

std::vector<Level> Database::take_touched() {
  for (Level level : touched_) is_touched_[level] = false;
  std::vector<Level> taken = touched_;
  touched_.clear();
  return taken;
}

void Database::add(Span<Lit> clause, Id id) {
  const CRef c = insert(clause, id);
  if (c == kNoClause) return;
  index(c);
  touch(clause);
  for (Lit lit : clause) counts_[lit]++;
  clauses_++;
  literals_ += clause.size();
}

void Database::detach(CRef c) {
  kill(c);
  touch(literals(c));
  for (Lit lit : literals(c)) counts_[lit]--;
  clauses_--;
  literals_ -= literals(c).size();
}

void Database::remove(CRef c) {
  detach(c);
  unlog(id(c), literals(c));
}

void Database::replace(CRef c, Span<Lit> shorter, Span<Id> reasons) {
  const Id fresh = log(shorter, reasons);
  remove(c);
  add(shorter, fresh);
}

void Database::settle() {
  std::vector<Id> reasons;
  for (propagate_fixed(); !refuted() && cleared_ < fixed().size(); propagate_fixed()) {
    const Lit unit_literal = fixed()[cleared_++];
    for (Lit side : {unit_literal, negated(unit_literal)}) {
      for (const Occurrence &occurrence : std::vector<Occurrence>(std::move(occurrences_[side]))) {
        const CRef c = occurrence.clause;
        if (is_dead(c)) continue;
        scratch_.clear();
        reasons.clear();
        bool satisfied = false;
        for (Lit lit : literals(c)) {
          satisfied |= value(lit) > 0;
          if (value(lit) == 0) scratch_.push_back(lit);
          if (value(lit) < 0) reasons.push_back(unit(level_of(lit)));
        }
        reasons.push_back(id(c));
        satisfied ? remove(c) : replace(c, scratch_, reasons);
      }
    }
  }
}

void Database::simplify() {
  for (settle(); !refuted() && unseen_ < end() && !control_.cancelled(); settle()) {
    const CRef c = unseen_;
    unseen_ = next(c);
    if (subsumes_ && !is_dead(c)) subsume_with(c);
  }
}

void Database::tidy() {
  control_.check();
  account_.resize(bytes() + 16 * literals_ + 96 * levels());
  if (!is_wasteful() || unseen_ != end()) return;
  compact();
  for (std::vector<Occurrence> &list : occurrences_) list.clear();
  for (CRef c = 0; c < end(); c = next(c)) index(c);
  unseen_ = end();
}

}  // namespace pz
