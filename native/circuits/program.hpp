// A circuit's constraints as straight-line code, which evaluates a block of rows at a time.
#pragma once

#include "circuits/effort.hpp"
#include "circuits/route.hpp"

namespace pz {

constexpr size_t kBlockWords = size_t{1} << (effort::kBlockInputs - kTableInputs);

struct alignas(64) Block {
  Word words[kBlockWords];
};

class Program {
 public:
  // A literal that depends on any but these inputs is taken as true, which only adds solutions.
  Program(const Circuit &circuit, const Route &route, const std::vector<Level> &inputs);

  size_t size() const { return operations_.size() + 1; }
  Block &input(size_t i) { return blocks_[kFirstInput + i]; }
  // The rows that satisfy the constraints, or null if there are none.
  const Block *run();

  uint64_t executed = 0;  // operations

 private:
  using Signal = uint32_t;  // twice a place, plus one if negated
  enum Code : uint32_t { kAnd, kAndNot, kOr, kXor, kRequire, kForbid };
  struct Operation {
    Code code;
    uint32_t a, b, result;
  };
  static constexpr Signal kZero = 0, kOne = 1, kUnknown = UINT32_MAX;
  static constexpr uint32_t kFirstInput = 1;

  Signal emit(Code code, Signal a, Signal b);
  Signal both(Signal a, Signal b);
  Signal either(Signal a, Signal b) { return both(a ^ 1, b ^ 1) ^ 1; }
  Signal as_parity(Signal a, Signal b);
  Signal table(Word rows, const Signal *arguments, size_t count);
  Signal clause(Span<Lit> literals, Level without);
  Signal gate(const Circuit &circuit, const Gate &gate);
  uint32_t reuse_places();
  const Block *execute();
  const Block *execute_wide();

  Reservation account_;
  const uint32_t first_result_;
  std::vector<Signal> signals_;  // by literal
  std::vector<Operation> operations_;
  std::vector<Block> blocks_;
  Block rows_;
};

}  // namespace pz
