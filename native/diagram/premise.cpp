#include "diagram/premise.hpp"

namespace pz {

void Premise::establish(Ref root, Span<uint32_t> clauses) {
  if (!lemmas_.unit(root))
    lemmas_.establish_by(root, derive(root, clauses.begin(), clauses.end()).id);
}

// The clause of the prefix and the node.
Line Premise::derive(Ref ref, const uint32_t *begin, const uint32_t *end) {
  if (ref == kTrue) return {};
  if (ref == kFalse) return {formula_.id(*begin), {prefix_.begin(), prefix_.end()}};
  const size_t depth = prefix_.size(), base = chain_.size();
  const auto take_last = [&](Lit lit, Ref child) {
    const uint32_t *const stop = end;
    while (end != begin && formula_[end[-1]][depth] == lit) --end;
    prefix_.push_back(numbering_.external(lit));
    Line line = derive(child, end, stop);
    prefix_.pop_back();
    return line;
  };
  for (; ref != kTrue; ref = store_[ref].rest) chain_.push_back(ref);
  Line rest;
  for (; chain_.size() > base; chain_.pop_back()) {
    control_.check();
    const Node node = store_[chain_.back()];
    Line high = take_last(negated(positive(node.level)), node.neg);
    Line low = take_last(positive(node.level), node.pos);
    Line joined = join(chain_.back(), low, high, rest);
    for (Line *used : {&low, &high, &rest}) lines_.forget(*used);
    rest = std::move(joined);
  }
  return rest;
}

// By a case split on the node's variable, in one step if it has only one of the literals.
Line Premise::join(Ref ref, const Line &low, const Line &high, const Line &rest) {
  const Line up_low = lemmas_.rise(ref, false), up_high = lemmas_.rise(ref, true);
  const size_t depth = prefix_.size();
  prefix_.push_back(lemmas_.name(ref));
  Line if_low;
  if (low.id && high.id) {
    prefix_.push_back(numbering_.name(store_[ref].level));
    if_low = lines_.prove(Span<Name>(prefix_)).by(rest).by(low).by(up_low).done();
    prefix_.pop_back();
  }
  lines_.prove(Span<Name>(prefix_)).by(rest).by(if_low);
  high.id ? lines_.by(up_low).by(high).by(up_high) : lines_.by(up_high).by(low).by(up_low);
  Line line = lines_.done();
  lines_.forget(if_low);
  prefix_.resize(depth);
  return line;
}

}  // namespace pz
