// At-most-one in any encoding: what turns false when a literal is propagated conflicts with it, and
// a clique of conflicts is a constraint.
#pragma once

#include <optional>
#include <unordered_set>

#include "constraints/survey.hpp"

namespace pz {

class Cliques {
 public:
  // Binary clauses suffice for the encodings of pysat.card, and most stray clauses are longer.
  enum class Through { binary_clauses, all_clauses };

  Cliques(Survey &survey, Through through);

  // Around the literals whose longest clause has from shortest to longest literals.
  void find(size_t shortest, size_t longest);
  // Only those of the clauses that are cliques themselves.
  void find_exactly_ones(size_t shortest, size_t longest);

 private:
  std::vector<Index> uncovered(size_t shortest, size_t longest) const;

  struct Probe {
    bool is_done = false, fails = false;
    std::vector<Lit> conflicts;
  };

  const Probe &probe(Lit lit);
  void follow_binary_clauses(Lit lit, std::vector<Lit> &conflicts);
  size_t tier(Lit lit) const;
  bool comes_first(Lit a, Lit b) const;
  void try_clause(Span<Lit> clause);
  void cover(Lit seed);
  void extend(std::vector<Lit> &clique);
  void keep(const std::vector<Lit> &clique);

  Survey &survey_;
  const Through through_;
  Reservation account_;
  size_t bytes_;
  std::vector<Probe> probes_;
  std::vector<std::vector<uint32_t>> cliques_with_;  // by literal: positions in what was found
  std::unordered_set<uint64_t> known_;
  Marks marks_, implied_;
  std::vector<uint32_t> numbers_;  // by literal, where it is marked
};

}  // namespace pz
