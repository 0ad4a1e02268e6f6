// What a job hands to its caller, and the C views of it.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "base/natural.hpp"
#include "base/numbering.hpp"

namespace pz {

struct Clauses {
  std::vector<int32_t> literals, sizes;
  std::vector<Id> ids;

  void reserve(size_t clause_count, size_t literal_count) {
    literals.reserve(literal_count);
    sizes.reserve(clause_count);
    ids.reserve(clause_count);
  }
  void add(Span<int32_t> clause, Id id) {
    literals.insert(literals.end(), clause.begin(), clause.end());
    sizes.push_back(int32_t(clause.size()));
    ids.push_back(id);
  }
  void add(const Numbering &numbering, Span<Lit> clause, Id id) {
    for (Lit lit : clause) literals.push_back(numbering.external(lit));
    sizes.push_back(int32_t(clause.size()));
    ids.push_back(id);
  }
  pz_formula lent() const {
    return {
        {literals.data(), literals.size()}, {sizes.data(), sizes.size()}, {ids.data(), ids.size()}};
  }
};

struct Size {
  uint64_t nodes = 0;
  Natural clauses;

  void add(const Size &other) {
    nodes += other.nodes;
    clauses.add(other.clauses);
  }
  void subtract(const Size &other) {
    nodes -= other.nodes;
    clauses.subtract(other.clauses);
  }
};

// Takes values over, and keeps them for as long as their views may be read.
class Outputs {
 public:
  pz_ints give(std::vector<int32_t> &&values) { return view_of<pz_ints>(values); }
  pz_longs give(std::vector<int64_t> &&values) { return view_of<pz_longs>(values); }
  pz_reals give(std::vector<double> &&values) { return view_of<pz_reals>(values); }
  pz_bytes give(std::string &&text) { return view_of<pz_bytes>(text); }
  pz_natural give(const Natural &number) {
    std::string bytes;
    append_bytes(bytes, number.digits());
    return {give(std::move(bytes))};
  }
  pz_size give(const Size &size) { return {size.nodes, give(size.clauses)}; }
  pz_formula give(Clauses &&clauses) {
    return {give(std::move(clauses.literals)), give(std::move(clauses.sizes)),
            give(std::move(clauses.ids))};
  }

 private:
  template <class View, class Values>
  View view_of(Values &values) {
    if (values.empty()) return {};
    const auto owned = std::make_shared<Values>(std::move(values));
    kept_.push_back(owned);
    return {owned->data(), owned->size()};
  }

  std::vector<std::shared_ptr<void>> kept_;
};

}  // namespace pz
