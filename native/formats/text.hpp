// What the readers of text share: lines, words, whole numbers, and the constraints that they list.
#pragma once

#include <algorithm>
#include <string_view>

#include "base/context.hpp"

namespace pz {

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool ends_line(char c) { return c == '\n' || c == '\r'; }
inline bool is_blank(char c) {
  return c == ' ' || c == '\t' || c == '\f' || c == '\v' || c == '\x1a';
}

inline std::string quoted(std::string_view word) {
  std::string shown(word.substr(0, 30));
  for (char &c : shown) c = c < ' ' || c > '~' ? '?' : c;
  return "'" + shown + (word.size() > 30 ? "...'" : "'");
}

class TextReader {
 protected:
  // Converting a number takes time that is quadratic in its digits.
  static constexpr size_t kMostDigits = 100'000;

  TextReader(pz_bytes text, pz_read_result &result)
      : result_(result), at_(text.data), end_(at_ + text.size) {}

  [[noreturn]] void fail(const std::string &cause) {
    result_.last_line = line_;
    throw BadInput(cause);
  }

  [[noreturn]] void expected(const std::string &what, std::string_view found) {
    fail("expected " + what + ", found " + (found.empty() ? "the end of the line" : quoted(found)));
  }

  bool at_break() const { return at_ == end_ || is_blank(*at_) || ends_line(*at_); }

  void skip_blanks() {
    while (at_ != end_ && is_blank(*at_)) at_++;
  }

  void pass_line_end() {
    at_ += *at_ == '\r' && at_ + 1 != end_ && at_[1] == '\n' ? 2 : 1;
    line_++;
  }

  bool take(std::string_view text) {
    const bool is_there = std::string_view(at_, size_t(end_ - at_)).substr(0, text.size()) == text;
    at_ += is_there ? text.size() : 0;
    return is_there;
  }

  std::string_view word() {
    skip_blanks();
    const char *const first = at_;
    while (!at_break()) at_++;
    return {first, size_t(at_ - first)};
  }

  // After its first character.
  void keep_comment() {
    const char *const first = at_;
    at_ = std::find_if(at_, end_, ends_line);
    comments_.append("c").append(first + 1, at_).append("\n");
  }

  // Adds a weight or a bound to the numbers. Its sign has been read.
  void keep_number(bool is_negative, const char *what) {
    const char *const first = at_;
    at_ = std::find_if_not(at_, end_, is_digit);
    const std::string_view digits(first, size_t(at_ - first));
    if (digits.empty() || (at_ != end_ && (*at_ == '.' || *at_ == ',' || *at_ == '/'))) {
      at_ = first;
      expected(what + std::string(" that is a whole number"), word());
    }
    if (digits.size() > kMostDigits) fail(what + std::string(" has over 100,000 digits"));
    int64_t value = 0;
    if (digits.size() > 18) {
      long_numbers_.append(is_negative ? "-" : "").append(digits).append(" ");
      return numbers_.push_back(INT64_MIN);
    }
    for (char digit : digits) value = 10 * value + (digit - '0');
    numbers_.push_back(is_negative ? -value : value);
  }

  void keep_signed_number(const char *what) {
    skip_blanks();
    keep_number(!take("+") && take("-"), what);
  }

  // False if there is none here.
  bool keep_sense() {
    static constexpr std::pair<std::string_view, pz_sense> kSpellings[] = {
        {">=", PZ_NOT_BELOW}, {"<=", PZ_NOT_ABOVE}, {"≥", PZ_NOT_BELOW}, {"≤", PZ_NOT_ABOVE},
        {"==", PZ_EQUAL},     {"=", PZ_EQUAL},      {">", PZ_ABOVE},     {"<", PZ_BELOW}};
    for (const auto &[spelling, sense] : kSpellings) {
      if (take(spelling)) return senses_.push_back(sense), true;
    }
    return false;
  }

  void keep_constraint(Span<int32_t> literals) {
    if (literals.size() > INT32_MAX) fail("a constraint has over 2147483647 literals");
    constraints_.add(literals, 0);
    result_.last_line = line_;
  }

  void give_to(Outputs &outputs) {
    result_.comments = outputs.give(std::move(comments_));
    result_.constraints = outputs.give(std::move(constraints_));
    result_.senses = outputs.give(std::move(senses_));
    result_.numbers = outputs.give(std::move(numbers_));
    result_.long_numbers = outputs.give(std::move(long_numbers_));
  }

  pz_read_result &result_;
  const char *at_;
  const char *const end_;
  int64_t line_ = 1;
  Clauses constraints_;
  std::vector<int32_t> senses_;
  std::vector<int64_t> numbers_;
  std::string comments_, long_numbers_;
};

}  // namespace pz
