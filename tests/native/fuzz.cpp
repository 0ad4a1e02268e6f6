// Feeds damaged input to the readers of DIMACS, CNF+, WCNF, OPB, LRAT and the map's steps; meant
// for the sanitizers. It has a seeded mutator of its own, and with -DLIBFUZZER it is a target for
// libFuzzer instead.
#include <algorithm>
#include <cstring>
#include <random>

#include "harness.hpp"

namespace {

// Satisfiable, so no proof of it may ever be verified.
const Cnf kSatisfiable = pigeonhole(3, 3);
const pz_setup kInline{1, 0, 0, 0, 0, nullptr, 0, 0, nullptr, 0};

template <auto Read, int TakesConstraints, int IsWeighted = 0>
void read_text(const std::string &input) {
  const std::vector<char> exact(input.begin(), input.end());  // no final 0 to hide an overrun
  const Ended read(Read, {{exact.data(), exact.size()}, TakesConstraints, IsWeighted}, kInline);
  REQUIRE(read.status == PZ_DONE || (read.status == PZ_BAD_INPUT && !read.cause.empty()));
  size_t zeros = 0;
  for (const pz_formula &lists : {read->formula, read->constraints, read->products}) {
    size_t literals = 0;
    for (int32_t size : copy_of(lists.sizes)) literals += size_t(size);
    REQUIRE(literals == lists.literals.size);
    for (int32_t literal : copy_of(lists.literals)) {
      REQUIRE(std::abs(literal) <= read->highest_variable);
      zeros += !literal;
    }
  }
  REQUIRE(zeros == read->products.sizes.size);
  const std::string weights(read->weights.data, read->weights.data + read->weights.size);
  REQUIRE(size_t(std::count(weights.begin(), weights.end(), ' ')) ==
          (read->is_weighted ? read->formula.sizes.size : 0));
  REQUIRE(read->senses.size == read->constraints.sizes.size);
  REQUIRE(read->numbers.size == read->senses.size + read->constraints.literals.size);
}

constexpr auto read_dimacs = read_text<pz_read_dimacs, 0>, read_plus = read_text<pz_read_dimacs, 1>,
               read_wcnf = read_text<pz_read_dimacs, 1, 1>, read_opb = read_text<pz_read_opb, 1>;

void check_lrat(const std::string &input) {
  static TemporaryFile file;
  const Ended check(pz_check, {kSatisfiable.lent(), 0, file.holding(input), 0, {}}, kInline);
  REQUIRE(check.status == PZ_DONE && !check->is_verified);
}

// A byte for each number, as small ones get furthest; the highest bytes stand for the extremes.
void restore(const std::string &input) {
  Ints trail;
  for (signed char byte : input)
    trail.push_back(byte == 127 ? INT32_MAX : byte == -128 ? INT32_MIN : byte);
  const Ended restored(pz_restore, {{}, lend(trail), {}, 9}, kInline);
  REQUIRE(restored.status == PZ_BAD_INPUT || restored->model.size == 9);
}

using Reader = void (*)(const std::string &);

Reader reader_named(const char *name) {
  REQUIRE(name);
  if (!std::strcmp(name, "dimacs")) return read_dimacs;
  if (!std::strcmp(name, "plus")) return read_plus;
  if (!std::strcmp(name, "wcnf")) return read_wcnf;
  if (!std::strcmp(name, "opb")) return read_opb;
  if (!std::strcmp(name, "lrat")) return check_lrat;
  REQUIRE(!std::strcmp(name, "map"));
  return restore;
}

}  // namespace

#ifdef LIBFUZZER

extern "C" int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static const Reader reader = reader_named(std::getenv("READER"));
  reader(std::string(data, data + size));
  return 0;
}

#else

namespace {

std::vector<std::string> samples(Reader reader) {
  if (reader == read_dimacs)
    return {"c one\r\np cnf 12 3\n1 -2 0\n+3\t12 0 c two\n-4 0\n%\n0\n", "p wcnf 1 1\nx1 0",
            "p wpcnf 2 1 1\nw 1 0.25 0\nvp 1 0\n1 2 0\n0\n"};
  if (reader == read_plus)
    return {"p cnf+ 4 3\n1 -2 0\n1 2 3 <= 1\nw 2*1 12345678901234567890*-4 >= 3\n",
            "p knf 3 2\nk 2 1 -2 3 0\nx1 -2 0"};
  if (reader == read_wcnf)
    return {"c new\nh 1 -2 0\n0.5 2 0\n1/3 0\n-1e+3 3 0\n",
            "p wcnf+ 3 3 10\n10 1 2 3 <= 1\n10 w 2*1 3*-2 >= 2\n4 1\n2 0\n%\n0\n"};
  if (reader == read_opb)
    return {
        "soft: 6 ;\n[2] +1 x1 x2 -2 ~x3*x1 = 1 ;\n+1 x3 >= 1;",
        "* #variable= 3 #constraint= 2\n+1 x1 -12345678901234567890 ~x3\n* c\n>= -1 ;\n@a 2 x2 = "
        "2;",
        "min: ;\n+1*a -2*b[1] <= +0;",
        "max: 1e+06 \"on[0]\" + -2.0 e(a,b) ;\npreserved: a ;\n* xor a b 1\nrow: 1 a >= 1;"};
  std::vector<std::string> all;
  const Ints named{1, 2, 3, 4, 5, 6, 7};
  for (pz_engine engine : {PZ_LOCAL, PZ_ZDD_BUCKETS, PZ_BDD_BUCKETS}) {
    for (int binary : {0, 1}) {
      TemporaryFile file;
      pz_eliminate_task task = elimination(kSatisfiable, engine, PZ_PROJECT);
      task.named = lend(named);
      task.has_named = 1;
      pz_setup setup{};
      setup.proof = pz_proof_open(file.rewound(), 1, binary, int64_t(kSatisfiable.sizes.size()), 9);
      const Ended ended(pz_eliminate, task, setup);
      pz_proof_free(setup.proof);
      REQUIRE(ended.status == PZ_DONE);
      const Ints trail = copy_of(ended->trail);
      all.push_back(reader == restore ? std::string(trail.begin(), trail.end()) : file.contents());
    }
  }
  return all;
}

void mutate(std::string &input, std::mt19937 &random) {
  const auto below = [&](size_t end) { return end ? random() % end : 0; };
  const size_t at = below(input.size()), length = 1 + below(12);
  switch (below(6)) {
    case 0:
      input.erase(at, length);
      break;
    case 1:
      input.insert(at, input.substr(below(input.size()), length));
      break;
    case 2:
      input.insert(at, length, "9\xff- 0\n"[below(6)]);
      break;
    case 3:
      input.resize(at);
      break;
    default:
      if (!input.empty())
        input[at] = below(2) ? char(random()) : char(input[at] + char(below(3)) - 1);
  }
}

}  // namespace

// fuzz READER INPUTS [FOLDER]: with a folder, it also leaves its samples there, for libFuzzer.
int main(int count, char **arguments) {
  REQUIRE(count >= 3);
  const Reader reader = reader_named(arguments[1]);
  const std::vector<std::string> seeds = samples(reader);
  for (size_t i = 0; count > 3 && i < seeds.size(); i++) {
    std::FILE *file = std::fopen((arguments[3] + ("/" + std::to_string(i))).c_str(), "wb");
    REQUIRE(file && std::fwrite(seeds[i].data(), 1, seeds[i].size(), file) == seeds[i].size());
    std::fclose(file);
  }
  std::mt19937 random(1);
  for (long left = std::atol(arguments[2]); left > 0; left--) {
    std::string input = seeds[random() % seeds.size()];
    for (auto changes = random() % 5; changes; changes--) mutate(input, random);
    reader(input);
  }
  std::printf("%s: %s inputs\n", arguments[1], arguments[2]);
}

#endif
