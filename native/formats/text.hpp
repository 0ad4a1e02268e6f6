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
  // No floating-point number has a larger one.
  static constexpr long kLargestExponent = 400;

  TextReader(pz_bytes text, pz_read_result &result)
      : result_(result), at_(text.data), end_(at_ + text.size) {}
  virtual ~TextReader() = default;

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

  std::string_view rest_of_line() const {
    return {at_, size_t(std::find_if(at_, end_, ends_line) - at_)};
  }

  // Adds the rest of the line to the comments, after the prefix.
  void keep_line(const char *prefix) {
    const std::string_view rest = rest_of_line();
    comments_.append(prefix).append(rest).append("\n");
    comment_lines_.push_back(line_);
    at_ += rest.size();
  }

  // Every comment gets DIMACS's first character in place of its own.
  void keep_comment() {
    at_++;
    keep_line("c");
  }

  std::string_view digits() {
    const char *const first = at_;
    at_ = std::find_if_not(at_, end_, is_digit);
    return {first, size_t(at_ - first)};
  }

  // Where an exponent such as e+06 that starts here ends. It ends at once if there is none.
  const char *end_of_exponent() const {
    if (at_ == end_ || (*at_ != 'e' && *at_ != 'E')) return at_;
    const char *first = at_ + 1;
    first += first != end_ && (*first == '+' || *first == '-');
    const char *const last = std::find_if_not(first, end_, is_digit);
    return last == first ? at_ : last;
  }

  long exponent() {
    const char *const last = end_of_exponent();
    if (last == at_) return 0;
    at_++;
    const bool is_negative = !take("+") && take("-");
    long value = 0;
    for (char digit : digits()) {
      value = 10 * value + (digit - '0');
      if (value > kLargestExponent) fail("a number has an exponent past 400");
    }
    return is_negative ? -value : value;
  }

  // Whether the e that stands here starts an exponent, and not a variable's name.
  virtual bool is_at_exponent() { return true; }

  // Adds a weight or a bound to the numbers. Its sign has been read. Programs that print
  // floating-point numbers write whole ones as 2.0 or 1e+06.
  void keep_number(bool is_negative, const char *what) {
    const char *const first = at_;
    std::string number(digits());
    const bool has_digits = !number.empty();
    const std::string_view fraction = take(".") ? digits() : "";
    const long shift = (is_at_exponent() ? exponent() : 0) - long(fraction.size());
    number.append(fraction).append(size_t(std::max(shift, 0L)), '0');
    const size_t whole = size_t(std::max(long(number.size()) + std::min(shift, 0L), 0L));
    const bool goes_on = at_ != end_ && (*at_ == '.' || *at_ == ',' || *at_ == '/');
    // Some languages write a thousand as 1.000.
    const bool may_be_thousands = shift == -3 && fraction.size() == 3;
    if (!has_digits || goes_on || may_be_thousands ||
        number.find_first_not_of('0', whole) != std::string::npos) {
      at_ = first;
      expected(what + std::string(" that is a whole number"), word());
    }
    number.resize(whole);
    if (number.size() > kMostDigits) fail(what + std::string(" has over 100,000 digits"));
    if (number.size() > 18) {
      long_numbers_.append(is_negative ? "-" : "").append(number).append(" ");
      return numbers_.push_back(INT64_MIN);
    }
    int64_t value = 0;
    for (char digit : number) value = 10 * value + (digit - '0');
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
      if (!take(spelling)) continue;
      senses_.push_back(sense);
      return true;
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
    result_.comment_lines = outputs.give(std::move(comment_lines_));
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
  std::vector<int64_t> numbers_, comment_lines_;
  std::string comments_, long_numbers_;
};

}  // namespace pz
