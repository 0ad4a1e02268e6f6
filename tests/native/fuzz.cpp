// Feeds damaged input to the readers of DIMACS, LRAT and the map's steps; meant for the sanitizers.
// It has a seeded mutator of its own, and with -DLIBFUZZER it is a target for libFuzzer instead.
#include <cstring>
#include <random>

#include "harness.hpp"

namespace {

// Satisfiable, so no proof of it may ever be verified.
const Cnf kSatisfiable = pigeonhole(3, 3);

void read_dimacs(const std::string &input) {
  const std::vector<char> exact(input.begin(), input.end());  // no final 0 to hide an overrun
  pz_task task = task_for(PZ_READ_DIMACS, {});
  task.text = {exact.data(), exact.size()};
  const Outcome outcome = collect(pz_run(&task));
  REQUIRE(outcome.status == PZ_DONE || (outcome.status == PZ_BAD_INPUT && !outcome.text.empty()));
  size_t literals = 0;
  for (int32_t size : outcome.formula.sizes) literals += size_t(size);
  REQUIRE(outcome.status != PZ_DONE || literals == outcome.formula.literals.size());
}

void check_lrat(const std::string &input) {
  static TemporaryFile file;
  pz_task task = task_for(PZ_CHECK, kSatisfiable);
  task.file = file.holding(input);
  const Outcome outcome = collect(pz_run(&task));
  REQUIRE(outcome.status == PZ_DONE && outcome.numbers[0] == 0);
}

// A byte for each number, as small ones get furthest; the highest bytes stand for the extremes.
void restore(const std::string &input) {
  Ints trail;
  for (signed char byte : input)
    trail.push_back(byte == 127 ? INT32_MAX : byte == -128 ? INT32_MIN : byte);
  pz_task task = task_for(PZ_RESTORE, {});
  task.first = lend(trail);
  task.bound = 9;
  const Outcome outcome = collect(pz_run(&task));
  REQUIRE(outcome.status == PZ_BAD_INPUT || outcome.formula.literals.size() == 9);
}

using Reader = void (*)(const std::string &);

Reader reader_named(const char *name) {
  REQUIRE(name);
  if (!std::strcmp(name, "dimacs")) return read_dimacs;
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
    return {"c one\r\np cnf 12 3\n1 -2 0\n+3\t12 0 c two\n-4 0\n%\n0\n", "p wcnf 1 1\nx1 0"};
  std::vector<std::string> all;
  const Ints named{1, 2, 3, 4, 5, 6, 7};
  for (pz_kind kind : {PZ_LOCAL, PZ_ZDD_BUCKETS, PZ_BDD_BUCKETS}) {
    for (int binary : {0, 1}) {
      TemporaryFile file;
      pz_task task = task_for(kind, kSatisfiable);
      task.goal = PZ_PROJECT;
      task.keep = lend(named);
      task.invert_keep = 1;
      task.proof = pz_proof_open(file.rewound(), 1, binary, int64_t(kSatisfiable.sizes.size()), 9);
      const Outcome outcome = collect(pz_start(&task));
      pz_proof_free(task.proof);
      REQUIRE(outcome.status == PZ_DONE);
      all.push_back(reader == restore ? std::string(outcome.trail.begin(), outcome.trail.end())
                                      : file.contents());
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
