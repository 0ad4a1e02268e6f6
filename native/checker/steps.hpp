// Reads the steps of an LRAT proof from a stream.
#pragma once

#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <functional>
#include <string>
#include <system_error>
#include <vector>

namespace lrat {

struct Rejected {
  std::string reason;
};

struct Step {
  bool deletion = false;
  int64_t id = 0;
  std::vector<int64_t> literals, hints;  // a deletion has its clauses in hints
};

class StepReader {
 public:
  // watch is called before each read, and again and again while a pipe has nothing.
  StepReader(int file, std::function<void()> watch)
      : file_(file), watch_(std::move(watch)), buffer_(1 << 17) {
    binary_ = peek() == 'a' || peek() == 'd';
  }

  // False at the end of the proof.
  bool read(Step &step) {
    step.id = 0;
    step.literals.clear();
    step.hints.clear();
    if (!binary_) skip_blanks_and_comments();
    if (peek() == kEnd) return false;
    if (binary_) {
      step.deletion = peek() == 'd';
      if (!step.deletion && peek() != 'a')
        throw Rejected{"a binary step starts with neither 'a' nor 'd'"};
      at_++;
      if (!step.deletion) step.id = number();
    } else {
      step.id = number();
      skip_blanks();
      step.deletion = peek() == 'd';
      at_ += step.deletion;
    }
    if (!step.deletion) read_list(step.literals);
    read_list(step.hints);
    return true;
  }

 private:
  static constexpr int kEnd = -1;

  static bool is_blank(int c) { return c == ' ' || c == '\n' || c == '\r' || c == '\t'; }
  static bool is_digit(int c) { return c >= '0' && c <= '9'; }

  int peek() { return at_ != end_ || fill() ? *at_ : kEnd; }

  bool fill() {
    pollfd source{file_, POLLIN, 0};
    do {
      watch_();
    } while (poll(&source, 1, 10) == 0);
    ssize_t got;
    do {
      got = ::read(file_, buffer_.data(), buffer_.size());
    } while (got < 0 && errno == EINTR);
    if (got < 0) throw std::system_error(errno, std::generic_category());
    at_ = buffer_.data();
    end_ = at_ + got;
    return got > 0;
  }

  void skip_blanks() {
    while (is_blank(peek())) at_++;
  }

  void skip_blanks_and_comments() {
    for (skip_blanks(); peek() == 'c'; skip_blanks()) {
      while (peek() != '\n' && peek() != kEnd) at_++;
    }
  }

  void read_list(std::vector<int64_t> &list) {
    for (int64_t value; (value = number()) != 0;) list.push_back(value);
  }

  int64_t number() { return binary_ ? binary_number() : text_number(); }

  int64_t binary_number() {
    uint64_t code = 0;
    for (int shift = 0; shift < 63; shift += 7) {
      const int byte = peek();
      if (byte == kEnd) throw Rejected{"the proof ends inside a step"};
      at_++;
      code |= uint64_t(byte & 127) << shift;
      if (byte < 128) return code & 1 ? -int64_t(code >> 1) : int64_t(code >> 1);
    }
    throw Rejected{"a number is too large"};
  }

  int64_t text_number() {
    skip_blanks();
    const bool negative = peek() == '-';
    at_ += negative;
    int c = peek();
    if (c == kEnd) throw Rejected{"the proof ends inside a step"};
    if (!is_digit(c)) throw Rejected{"expected a number; is this an LRAT proof?"};
    int64_t value = 0;
    for (; is_digit(c); at_++, c = peek()) {
      if (value > INT64_MAX / 16) throw Rejected{"a number is too large"};
      value = 10 * value + (c - '0');
    }
    if (c != kEnd && !is_blank(c)) throw Rejected{"expected a number; is this an LRAT proof?"};
    return negative ? -value : value;
  }

  const int file_;
  const std::function<void()> watch_;
  std::vector<uint8_t> buffer_;
  const uint8_t *at_ = nullptr, *end_ = nullptr;
  bool binary_;
};

}  // namespace lrat
