#include "circuits/program.hpp"

#include "gates/meter.hpp"

namespace pz {
namespace {

template <class Combine>
__attribute__((always_inline)) inline void combine(Word *__restrict result,
                                                   const Word *__restrict a,
                                                   const Word *__restrict b, Combine function) {
  for (size_t i = 0; i < kBlockWords; i++) result[i] = function(a[i], b[i]);
}

}  // namespace

Program::Program(const Circuit &circuit, const Route &route, const std::vector<Level> &inputs)
    : account_(circuit.control, 64 * circuit.clauses.entries()),
      first_result_(kFirstInput + uint32_t(inputs.size())),
      signals_(2 * size_t(circuit.levels), kUnknown) {
  Meter meter(circuit.control);
  const auto set = [&](Lit lit, Signal signal) {
    signals_[lit] = signal;
    signals_[negated(lit)] = signal == kUnknown ? signal : signal ^ 1;
  };
  for (uint32_t i = 0; i < inputs.size(); i++) set(positive(inputs[i]), 2 * (kFirstInput + i));
  size_t done = 0;
  for (const Route::Stage &stage : route.stages) {
    for (; done < stage.gates; done++) {
      meter.spend(1);
      set(circuit.gates[route.gates[done]].output, gate(circuit, circuit.gates[route.gates[done]]));
    }
    meter.spend(1);
    const Signal holds = clause(circuit.clauses[stage.constraint], kNoLevel);
    if (holds != kOne) emit(holds & 1 ? kForbid : kRequire, holds, holds);
  }
  const size_t places = reuse_places();
  account_.resize(32 * operations_.size() + 4 * signals_.size() + sizeof(Block) * places);
  blocks_.resize(places);
}

Program::Signal Program::emit(Code code, Signal a, Signal b) {
  operations_.push_back({code, a / 2, b / 2, first_result_ + uint32_t(operations_.size())});
  return 2 * operations_.back().result;
}

Program::Signal Program::both(Signal a, Signal b) {
  if (a > b) std::swap(a, b);
  if (a <= kOne) return a == kOne ? b : kZero;
  if (const Signal parity = as_parity(a, b); parity != kUnknown) return parity;
  if (a & b & 1) return emit(kOr, a, b) ^ 1;
  return a & 1 ? emit(kAndNot, b, a) : emit(b & 1 ? kAndNot : kAnd, a, b);
}

// And-inverter graphs write x XOR y as the conjunction of not (x and y) and not (not x and not y).
Program::Signal Program::as_parity(Signal a, Signal b) {
  const auto denied = [&](Signal signal) -> std::pair<Signal, Signal> {
    if (signal / 2 < first_result_) return {};
    const Operation &made = operations_[signal / 2 - first_result_];
    if (made.code == kXor || (made.code == kOr) == (signal & 1)) return {};
    const Signal x = 2 * made.a + (made.code == kOr), y = 2 * made.b + (made.code != kAnd);
    return std::minmax(x, y);
  };
  const auto [x, y] = denied(a);
  if (x == kZero || denied(b) != std::make_pair(x ^ 1, y ^ 1)) return kUnknown;
  return emit(kXor, x, y) ^ ((x ^ y) & 1);
}

Program::Signal Program::table(Word rows, const Signal *arguments, size_t count) {
  if (!count--) return rows & 1;
  const Word half = (Word{1} << (1u << count)) - 1;
  const Word low = rows & half, high = rows >> (1u << count) & half;
  const Signal top = arguments[count], if_low = table(low, arguments, count);
  if (low == high) return if_low;
  if ((low ^ high) == half) {
    return if_low <= kOne ? top ^ if_low : emit(kXor, top, if_low) ^ ((top ^ if_low) & 1);
  }
  const Signal if_high = table(high, arguments, count);
  const Signal first = low & ~high ? both(top ^ 1, if_low) : if_low;
  return either(first, high & ~low ? both(top, if_high) : if_high);
}

Program::Signal Program::clause(Span<Lit> literals, Level without) {
  const auto is_unknown = [&](Lit lit) {
    return level_of(lit) != without && signals_[lit] == kUnknown;
  };
  if (std::any_of(literals.begin(), literals.end(), is_unknown)) return kOne;
  Signal any = kZero;
  for (Lit lit : literals) {
    if (level_of(lit) != without) any = either(any, signals_[lit]);
  }
  return any;
}

Program::Signal Program::gate(const Circuit &circuit, const Gate &gate) {
  Signal all = kOne;
  if (gate.shape == Shape::one_sided) {
    for (uint32_t c : circuit.clauses_of(gate)) {
      all = both(all, clause(circuit.clauses[c], level_of(gate.output)));
    }
    return all;
  }
  std::vector<Signal> arguments;
  for (Lit lit : circuit.inputs_of(gate)) arguments.push_back(signals_[lit]);
  if (std::count(arguments.begin(), arguments.end(), kUnknown)) return kUnknown;
  if (gate.shape == Shape::table) return table(gate.table, arguments.data(), arguments.size());
  for (Signal argument : arguments) all = both(all, argument);
  return all;
}

// Backwards: a result has a place from its last use up to where it is made, and one that is never
// used is dropped. Returns the number of places.
uint32_t Program::reuse_places() {
  std::vector<uint32_t> place(operations_.size()), vacant;
  uint32_t places = first_result_;
  auto kept = operations_.end();
  for (size_t i = operations_.size(); i-- > 0;) {
    Operation operation = operations_[i];
    if (!place[i] && operation.code < kRequire) continue;
    for (uint32_t *operand : {&operation.a, &operation.b}) {
      if (*operand < first_result_) continue;
      uint32_t &its = place[*operand - first_result_];
      if (!its && vacant.empty()) vacant.push_back(places++);
      if (!its) {
        its = vacant.back();
        vacant.pop_back();
      }
      *operand = its;
    }
    if ((operation.result = place[i])) vacant.push_back(place[i]);
    *--kept = operation;
  }
  operations_.erase(operations_.begin(), kept);
  return places;
}

__attribute__((always_inline)) inline const Block *Program::execute() {
  std::fill_n(rows_.words, kBlockWords, kAllRows);
  Block *const blocks = blocks_.data();
  for (const Operation &operation : operations_) {
    Word *const result = blocks[operation.result].words;
    const Word *const a = blocks[operation.a].words, *const b = blocks[operation.b].words;
    switch (operation.code) {
      case kAnd:
        combine(result, a, b, [](Word x, Word y) { return x & y; });
        continue;
      case kAndNot:
        combine(result, a, b, [](Word x, Word y) { return x & ~y; });
        continue;
      case kOr:
        combine(result, a, b, [](Word x, Word y) { return x | y; });
        continue;
      case kXor:
        combine(result, a, b, [](Word x, Word y) { return x ^ y; });
        continue;
      default:
        const Word flip = operation.code == kForbid ? kAllRows : 0;
        Word left = 0;
        for (size_t i = 0; i < kBlockWords; i++) left |= rows_.words[i] &= a[i] ^ flip;
        if (left) continue;
        executed += uint64_t(&operation - operations_.data()) + 1;
        return nullptr;
    }
  }
  executed += size();
  return &rows_;
}

#ifdef __x86_64__
// The same code with wider registers takes half the time.
__attribute__((target("avx2"))) const Block *Program::execute_wide() { return execute(); }

const Block *Program::run() { return __builtin_cpu_supports("avx2") ? execute_wide() : execute(); }
#else
const Block *Program::run() { return execute(); }
#endif

}  // namespace pz
