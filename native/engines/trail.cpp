#include "engines/trail.hpp"

namespace pz {
namespace {

// Most long runs end in a refutation, which needs no trail; the others are run again.
constexpr size_t kShortTrail = size_t{1} << 20, kTinyTrail = 64;

size_t trail_limit(const pz_task &task) {
  if (task.goal == PZ_COUNT) return 0;
  if (task.goal != PZ_DECIDE || task.full_trail) return SIZE_MAX;
  return task.tiny_tables ? kTinyTrail : kShortTrail + 8 * task.formula.literals.size;
}

}  // namespace

Trail::Trail(Context &context, const Numbering &numbering)
    : steps_(context.out.trail),
      numbering_(numbering),
      account_(context.control),
      limit_(trail_limit(context.task)) {}

void Trail::clause(Lit witness, Span<Lit> clause) {
  steps_.insert(steps_.end(), {kClauseStep, int32_t(clause.size()), numbering_.external(witness)});
  for (Lit lit : clause) {
    if (lit != witness) steps_.push_back(numbering_.external(lit));
  }
}

void Trail::abandon() {
  complete_ = false;
  steps_ = std::vector<int32_t>();
  account_.resize(0);
}

bool Trail::copy(Span<Ref> roots, Walk &walk) {
  complete_ =
      complete_ && steps_.size() < limit_ && walk.visit(roots, (limit_ - steps_.size()) / 4);
  if (!complete_) {
    abandon();
    return false;
  }
  // Twice, for the vector's growth and for the caller's copy.
  account_.resize(2 * sizeof(int32_t) * (steps_.size() + 4 * walk.nodes().size()));
  return true;
}

void Trail::cofactor(Level level, Ref cofactor, const Store &store, Walk &walk) {
  if (!copy({&cofactor, 1}, walk)) return;
  const auto place = [&](Ref ref) { return int32_t(walk.place(ref)); };
  steps_.insert(steps_.end(), {kCofactorStep, numbering_.name(level), place(cofactor),
                               int32_t(walk.nodes().size())});
  for (Ref ref : walk.nodes()) {
    const Node &n = store[ref];
    steps_.insert(steps_.end(),
                  {numbering_.name(n.level), place(n.pos), place(n.neg), place(n.rest)});
  }
}

void Trail::search(Span<Level> group, Ref a, Ref b, const Store &store, Walk &walk) {
  const Ref roots[] = {a, b};
  if (!copy({roots, 2}, walk)) return;
  const auto place = [&](Ref ref) { return int32_t(walk.place(ref)); };
  steps_.insert(steps_.end(), {kSearchStep, int32_t(group.size())});
  for (Level level : group) steps_.push_back(numbering_.name(level));
  steps_.insert(steps_.end(), {place(a), place(b), int32_t(walk.nodes().size())});
  for (Ref ref : walk.nodes()) {
    const Node &n = store[ref];
    steps_.insert(steps_.end(),
                  {numbering_.name(n.level), place(n.pos), place(n.neg), int32_t(n.level)});
  }
}

}  // namespace pz
