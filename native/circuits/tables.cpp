#include "circuits/tables.hpp"

#include <bitset>

#include "circuits/program.hpp"
#include "gates/meter.hpp"

namespace pz {
namespace {

Answer first_solution(Program &program, const std::vector<Level> &inputs, const Block &rows) {
  size_t word = 0;
  while (!rows.words[word]) word++;
  const int bit = __builtin_ctzll(rows.words[word]);
  Answer answer{true, {}, {}};
  for (size_t i = 0; i < inputs.size(); i++) {
    if (program.input(i).words[word] >> bit & 1) answer.true_inputs.push_back(inputs[i]);
  }
  return answer;
}

// Past the first six, inputs are flipped at random by row, so that early blocks are a fair sample.
Word first_column(size_t input, size_t word) {
  if (input < kTableInputs) return kColumns[input];
  return scrambled(input) ^ (word >> (input - kTableInputs) & 1 ? kAllRows : 0);
}

}  // namespace

Answer try_random_inputs(const Circuit &circuit, const Route &route) {
  Program program(circuit, route, route.inputs);
  for (uint64_t drawn = 0; program.executed + drawn < effort::kRandomOperations;) {
    circuit.control.check();
    for (size_t i = 0; i < route.inputs.size(); i++) {
      for (Word &word : program.input(i).words) word = scrambled(drawn++);
    }
    if (const Block *rows = program.run()) return first_solution(program, route.inputs, *rows);
  }
  return {};
}

Answer try_all_inputs(Context &context, const Circuit &circuit, const Route &route,
                      const std::vector<Level> &inputs, bool counts) {
  if (inputs.size() > effort::kMaxTableInputs) throw Stop{PZ_GAVE_UP};
  Program program(circuit, route, inputs);
  const size_t in_block = std::min(inputs.size(), effort::kBlockInputs);
  const uint64_t blocks = uint64_t{1} << (inputs.size() - in_block);
  uint64_t limit = context.setup.total_budget ? context.setup.total_budget : UINT64_MAX;
  if (blocks * program.size() / effort::kOperationsPerWork > limit) limit /= effort::kHopefulShare;

  for (size_t i = 0; i < inputs.size(); i++) {
    for (size_t at = 0; at < kBlockWords; at++) program.input(i).words[at] = first_column(i, at);
  }
  Meter meter(context.control);
  uint64_t solutions = 0;
  for (uint64_t block = 1;; block++) {
    meter.spend(program.size());
    const Block *const rows = program.run();
    const uint64_t work = program.executed / effort::kOperationsPerWork;
    context.control.work.store(work, std::memory_order_relaxed);
    if (rows && !counts) return first_solution(program, inputs, *rows);
    for (size_t at = 0; rows && at < kBlockWords; at++) {
      solutions += std::bitset<64>(rows->words[at]).count();
    }
    if (block == blocks) break;
    if (work > limit) throw Stop{PZ_OUT_OF_WORK};
    // A Gray code changes one input from block to block.
    for (Word &word : program.input(in_block + size_t(__builtin_ctzll(block))).words) word = ~word;
  }
  return {solutions > 0, {}, solutions >> (effort::kBlockInputs - in_block)};
}

}  // namespace pz
