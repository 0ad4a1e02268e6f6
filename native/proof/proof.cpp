#include "proof/proof.hpp"

#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <cstring>
#include <utility>

namespace pz {
namespace {

constexpr size_t kBufferBytes = size_t{1} << 17;
constexpr size_t kNumberBytes = 24;
constexpr size_t kNumbersAtOnce = 256;
constexpr size_t kRemovalsPerLine = 1024;

// Both writers store eight bytes at once, into the buffer's slack if the number is shorter.
inline void store_bytes(char *out, uint64_t lowest_first) {
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
  lowest_first = __builtin_bswap64(lowest_first);
#endif
  std::memcpy(out, &lowest_first, sizeof lowest_first);
}

// Neighbouring numbers are mostly as long as each other, so the branches are foreseen.
inline char *put_binary(char *out, int64_t number) {
  uint64_t code = 2 * uint64_t(std::abs(number)) + (number < 0);
  for (; __builtin_expect(code >> 28 != 0, false); code >>= 7) *out++ = char(code | 128);
  code += code & ~uint64_t{0x7F};  // doubling all higher bits leaves a gap for the flag
  if (code < 0x8000) {
    const bool is_long = code > 0x7F;
    store_bytes(out, code | uint64_t{is_long} << 7);
    return out + 1 + is_long;
  }
  code += code & ~uint64_t{0x7FFF};
  if (code < 0x800000) {
    store_bytes(out, code | 0x8080);
    return out + 3;
  }
  store_bytes(out, (code + (code & ~uint64_t{0x7FFFFF})) | 0x808080);
  return out + 4;
}

// Each number's three digits and a space, the first in the lowest byte.
constexpr auto kDigits = [] {
  std::array<uint32_t, 1000> digits{};
  for (uint32_t n = 0; n < digits.size(); n++)
    digits[n] = 0x20303030 | n / 100 | n / 10 % 10 << 8 | n % 10 << 16;
  return digits;
}();

// Ends with a space, which more digits may replace.
inline char *put_leading(char *out, uint32_t below_1000) {
  const unsigned zeros = unsigned((below_1000 < 10) + (below_1000 < 100));
  store_bytes(out, kDigits[below_1000] >> 8 * zeros);
  return out + 4 - zeros;
}

inline char *put_following(char *out, uint32_t below_1000) {
  store_bytes(out - 1, kDigits[below_1000]);
  return out + 3;
}

inline char *put_text(char *out, int64_t number) {
  *out = '-';
  out += number < 0;
  if (__builtin_expect(std::abs(number) >= 1'000'000'000, false)) {
    out = std::to_chars(out, out + kNumberBytes - 2, std::abs(number)).ptr;
    *out = ' ';
    return out + 1;
  }
  const uint32_t value = uint32_t(std::abs(number)), thousands = value / 1000;
  if (!thousands) return put_leading(out, value);
  out = thousands < 1000 ? put_leading(out, thousands)
                         : put_following(put_leading(out, thousands / 1000), thousands % 1000);
  return put_following(out, value - 1000 * thousands);
}

}  // namespace

Proof::Proof(int file, bool lrat, bool binary, Id input_clauses, int32_t input_variables)
    : file_(file),
      lrat_(lrat),
      binary_(binary),
      input_clauses_(input_clauses),
      last_id_(input_clauses),
      variables_(input_variables),
      buffer_(new char[kBufferBytes + 2 * kNumbersAtOnce * kNumberBytes]),
      next_(buffer_.get()) {}

Id Proof::add(Span<int32_t> clause, Span<Id> hints) {
  if (refuted_) return last_id_;
  bool is_unknown = false;
  for (Id hint : lrat_ ? hints : Span<Id>()) is_unknown |= !hint | (std::abs(hint) > last_id_);
  if (is_unknown) throw std::logic_error("a step of the proof has a hint that names no clause");
  // RAT on an older variable counts on the clauses with it having gone.
  const bool is_rat = !clause.empty() && (hints.empty() || hints[0] < 0);
  if (is_rat && !removals_.empty() && std::abs(clause[0]) != variables_) write_removals();
  if (binary_) put_letter('a');
  ++last_id_;
  refuted_ = clause.empty();
  if (guard_) {
    std::vector<int32_t> &longer = guarded_[last_id_];
    longer.assign(clause.begin(), clause.end());
    longer.push_back(guard_);
    clause = longer;
  }
  if (lrat_) put(last_id_);
  put_list(clause);
  if (lrat_) put_list(hints);
  if (!binary_) next_[-1] = '\n';
  return last_id_;
}

Id Proof::add(const Numbering &numbering, Span<Lit> clause, Span<Id> hints) {
  return add(externalise(numbering, clause), hints);
}

void Proof::remove(Id id, Span<int32_t> clause) {
  if (refuted_) return;
  if (!guard_) return write_removal(id, clause);
  if (const auto entry = guarded_.extract(id)) write_removal(id, entry.mapped());
}

void Proof::begin_guard(int32_t guard, Span<int32_t> units, Span<Id> ids) {
  for (size_t i = 0; i < units.size(); i++) guarded_[ids[i]] = {units[i], guard};
  guard_ = guard;
}

Id Proof::end_guard(Span<int32_t> conclusion, Id reason) {
  if (!guard_ || !refuted_) throw BadInput("the assumptions have not been refuted");
  guard_ = 0;
  refuted_ = false;
  const Id hints[] = {last_id_, reason};
  const Id id = add(conclusion, {hints, 2});
  for (const auto &[guarded, clause] : std::exchange(guarded_, {})) write_removal(guarded, clause);
  return id;
}

void Proof::write_removal(Id id, Span<int32_t> clause) {
  if (lrat_) {
    removals_.push_back(id);
    if (removals_.size() >= kRemovalsPerLine) write_removals();
    return;
  }
  put_letter('d');
  put_list(clause);
  if (!binary_) next_[-1] = '\n';
}

void Proof::remove(Id id, const Numbering &numbering, Span<Lit> clause) {
  remove(id, lrat_ ? Span<int32_t>() : externalise(numbering, clause));
}

int32_t Proof::fresh_variable() {
  if (variables_ == INT32_MAX) {
    throw BadInput("the proof needs variables above 2147483647; use lower variable numbers");
  }
  return ++variables_;
}

void Proof::flush() {
  if (!refuted_ && !removals_.empty()) write_removals();
  write_buffer();
}

Span<int32_t> Proof::externalise(const Numbering &numbering, Span<Lit> clause) {
  external_.clear();
  for (Lit lit : clause) external_.push_back(numbering.external(lit));
  return external_;
}

void Proof::write_removals() {
  if (!binary_) put(last_id_);
  put_letter('d');
  put_list(Span<Id>(removals_));
  if (!binary_) next_[-1] = '\n';
  removals_.clear();
}

void Proof::write_buffer() {
  for (const char *from = buffer_.get(); from < next_;) {
    const ssize_t written = write(file_, from, size_t(next_ - from));
    if (written >= 0) {
      from += written;
      continue;
    }
    if (errno != EINTR && errno != EAGAIN) throw IoError{errno};
    pollfd sink{file_, POLLOUT, 0};
    if (poll(&sink, 1, 10) == 0 && control_->cancelled()) throw IoError{ECANCELED};
  }
  next_ = buffer_.get();
}

inline void Proof::put(int64_t number) {
  next_ = binary_ ? put_binary(next_, number) : put_text(next_, number);
}

// Ends the list with 0. The buffer's slack takes one batch and the few bytes around it.
template <class T>
void Proof::put_list(Span<T> numbers) {
  const T *from = numbers.begin();
  do {
    if (next_ >= buffer_.get() + kBufferBytes) write_buffer();
    const T *const to = from + std::min(size_t(numbers.end() - from), kNumbersAtOnce);
    char *out = next_;
    if (binary_) {
      while (from != to) out = put_binary(out, *from++);
    } else {
      while (from != to) out = put_text(out, *from++);
    }
    next_ = out;
  } while (from != numbers.end());
  put_letter(binary_ ? 0 : '0');
}

void Proof::put_letter(char letter) {
  char *const out = next_;
  next_ += binary_ ? 1 : 2;
  out[0] = letter;
  out[1] = ' ';
}

}  // namespace pz
