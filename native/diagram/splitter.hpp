// All three cofactors of one ZDD, for variable after variable. The diagram is laid out once, from
// the bottom up; each split is then a single loop over the part above the variable, with no cache.
#pragma once

#include "diagram/team.hpp"
#include "diagram/walk.hpp"

namespace pz {

struct Parts {
  Ref positive, negative, without;
};

class Splitter {
 public:
  // walk has just visited the diagram, which is no sink.
  void prepare(const Store &store, const Walk &walk);
  // The variable occurs in the diagram. scratch is the calling thread's own.
  Parts split(Worker &w, Level variable, std::vector<Parts> &scratch) const;

 private:
  struct Entry {
    Ref ref;
    Node node;  // its children are positions in entries_
  };

  std::vector<Entry> entries_;  // the sinks, then the nodes by falling level
};

}  // namespace pz
