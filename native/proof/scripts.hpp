// Proves what a few clauses say about some of their variables. A circuit asks this again and again
// with other names, so each proof is searched for once, and kept as a script.
#pragma once

#include <string>
#include <unordered_map>

#include "proof/lines.hpp"

namespace pz {

class Scripts {
 public:
  explicit Scripts(Lines &lines) : lines_(lines) {}

  // The clauses may have 32 variables in all. They must stay where they are until `clear`.
  void give(const std::vector<Line> &clauses);
  void give(const Line &clause);
  void clear() { given_.clear(); }
  // Clauses that rule out just those values of these variables that the given clauses rule out.
  std::vector<Line> project(std::initializer_list<Name> onto);

  // Over variables 0 to 31, a bit for each.
  struct Clause {
    uint32_t variables = 0, negated = 0;
  };
  struct Lemma {
    Clause clause;
    std::vector<uint32_t> hints;  // they count the given clauses first, and then the lemmas
    bool is_result = false;
  };

 private:
  Lines &lines_;
  std::vector<const Line *> given_;
  std::unordered_map<std::string, std::vector<Lemma>> scripts_;
};

}  // namespace pz
