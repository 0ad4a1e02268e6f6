// Writing and reading the networks of interface/networks.h. In the literature on knowledge
// compilation they are smooth decision-DNNFs (Darwiche and Marquis, JAIR 2002).
#pragma once

#include "base/control.hpp"
#include "base/numbering.hpp"

namespace pz {

using Place = uint32_t;  // the constants, and then the terms in their order

constexpr Place kOne = 0, kZero = 1, kFirstTerm = 2;

class NetworkWriter {
 public:
  NetworkWriter(std::vector<int32_t> &numbers, Control &control)
      : numbers_(numbers), control_(control), account_(control) {}

  Place product(Place a, Place b) { return choice(0, a, b); }
  Place choice(int32_t variable, Place low, Place high) {
    const size_t place = kFirstTerm + numbers_.size() / 3;
    if (place >= INT32_MAX) throw Stop{PZ_OUT_OF_MEMORY};
    if (place % 4096 == 0) {
      control_.check();
      account_.resize(8 * numbers_.size());
    }
    numbers_.push_back(variable);
    for (Place child : {low, high})
      numbers_.push_back(int32_t(child < kFirstTerm ? child : 1 + place - child));
    return Place(place);
  }
  void finish(Place root) { product(root, kOne); }

 private:
  std::vector<int32_t> &numbers_;
  Control &control_;
  Reservation account_;
};

// It may come from a file, so each number is checked as it is read.
class Network {
 public:
  struct Term {
    Level variable;  // kNoLevel in a product
    Place sides[2];
  };

  Network(Span<int32_t> numbers, Span<int32_t> variables)
      : numbering(variables, variables), numbers_(numbers) {
    require(!numbers.empty() && numbers.size() % 3 == 0 && numbers.size() / 3 < INT32_MAX);
  }

  static void require(bool condition) {
    if (!condition) throw BadInput("the compiled models are damaged");
  }

  Place end() const { return Place(kFirstTerm + numbers_.size() / 3); }
  Place root() const { return end() - 1; }

  Term operator[](Place place) const {
    const int32_t *const its = &numbers_[3 * size_t(place - kFirstTerm)];
    const auto side = [&](int32_t back) {
      require(Place(back) < place);
      return Place(back) < kFirstTerm ? Place(back) : place + 1 - Place(back);
    };
    const Level variable = its[0] > 0 ? numbering.find(its[0]) : kNoLevel;
    require(!its[0] || variable != kNoLevel);
    return {variable, {side(its[1]), side(its[2])}};
  }

  const Numbering numbering;

 private:
  const Span<int32_t> numbers_;
};

}  // namespace pz
