// Python's marshal module turns lists of lists into bytes and back several times faster than any
// loop in Python. In its version 2, a sequence or a small integer is a letter and four bytes, the
// low one first.
#include <algorithm>
#include <utility>

#include "formats/formats.hpp"

namespace pz {
namespace {

constexpr size_t kItem = 5;

}  // namespace

pz_status marshal(Context &context, const pz_marshal_task &task, pz_marshal_result &result) {
  const pz_formula &formula = task.formula;
  std::string bytes(kItem * (1 + formula.sizes.size + formula.literals.size), '\0');
  char *at = bytes.data();
  const auto write = [&](char letter, uint32_t value) {
    // Spelled out, the four bytes become one store at any level of optimisation.
    char *const item = std::exchange(at, at + kItem);
    item[1] = char(value);
    item[2] = char(value >> 8);
    item[3] = char(value >> 16);
    item[4] = char(value >> 24);
    item[0] = letter;
  };
  write('[', uint32_t(formula.sizes.size));
  for_each_clause(formula, [&](size_t, Span<int32_t> clause) {
    write('[', uint32_t(clause.size()));
    for (int32_t literal : clause) write('i', uint32_t(literal));
  });
  result.marshalled = context.outputs.give(std::move(bytes));
  return PZ_DONE;
}

pz_status unmarshal(Context &context, const pz_unmarshal_task &task, pz_unmarshal_result &result) {
  const uint8_t *at = reinterpret_cast<const uint8_t *>(task.marshalled.data);
  size_t left = task.marshalled.size / kItem;
  int32_t value = 0;
  const auto read = [&](char letter, char other_letter) {
    if (!left || (at[0] != letter && at[0] != other_letter)) return false;
    value = int32_t(at[1] | at[2] << 8 | at[3] << 16 | uint32_t(at[4]) << 24);
    at += kItem;
    left--;
    return true;
  };
  Clauses out;
  int32_t highest = 0;
  if (!read('[', '(')) return PZ_DONE;
  out.literals.reserve(left);
  out.sizes.reserve(std::min(left, size_t(value)));
  for (int32_t clauses = value; clauses > 0; clauses--) {
    if (!read('[', '(')) return PZ_DONE;
    out.sizes.push_back(value);
    for (int32_t size = value; size > 0; size--) {
      if (!read('i', 'i') || value == 0 || value == INT32_MIN) return PZ_DONE;
      out.literals.push_back(value);
      highest = std::max(highest, std::abs(value));
    }
  }
  result = {true, context.outputs.give(std::move(out)), highest};
  return PZ_DONE;
}

}  // namespace pz
