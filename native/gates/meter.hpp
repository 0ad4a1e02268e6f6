// Counts the ticks of a pass, and looks at the job's limits now and then.
#pragma once

#include "base/control.hpp"
#include "gates/effort.hpp"

namespace pz {

class Meter {
 public:
  explicit Meter(const Control &control) : control_(control) {}

  void spend(uint64_t ticks) {
    if ((spent_ += ticks) < next_look_) return;
    next_look_ = spent_ + effort::kTicksPerLook;
    control_.check();
  }
  uint64_t spent() const { return spent_; }

 private:
  const Control &control_;
  uint64_t spent_ = 0, next_look_ = 0;
};

}  // namespace pz
