// Many threads on tables that grow and are collected all the time; meant for ThreadSanitizer.
#include <thread>

#include "harness.hpp"

namespace {

void stress(pz_kind kind, int holes, int rounds) {
  for (int pigeons : {holes, holes + 1}) {
    const Cnf cnf = pigeonhole(pigeons, holes);
    pz_task task = task_for(kind, cnf);
    task.full_trail = 1;
    const Outcome alone = collect(pz_start(&task));
    REQUIRE(alone.status == (pigeons > holes ? PZ_REFUTED : PZ_DONE));
    uint64_t shared = 0, growths = 0;
    task.tiny_tables = 64;
    for (int round = 0; round < rounds || (!shared && round < 100 * rounds); round++) {
      task.threads = 2 + 3 * (round % 3);
      const Outcome together = collect(pz_start(&task));
      REQUIRE(together.status == alone.status && together.trail == alone.trail);
      REQUIRE(together.variables == alone.variables);
      shared += together.counters.shared_calls;
      growths += together.counters.growths;

      // And stopped at some moment, with helpers in the tables.
      pz_job *job = pz_start(&task);
      pz_wait(job, 0.002 * (round % 10));
      pz_free(job);
    }
    REQUIRE(growths && (shared || !pz_has_openmp()));
    std::printf("kind %d, %d pigeons: %llu calls shared\n", kind, pigeons,
                (unsigned long long)shared);
  }
}

}  // namespace

int main(int count, char **arguments) {
  const int rounds = count > 1 ? std::atoi(arguments[1]) : 2;
  std::thread other([&] {
    for (pz_kind kind : {PZ_BDD_DIRECT, PZ_BDD_FROM_ZDD, PZ_BDD_BUCKETS}) stress(kind, 7, rounds);
  });
  for (pz_kind kind : {PZ_ZDD_BUCKETS, PZ_ORIGINAL, PZ_NODE, PZ_CLAUSE}) stress(kind, 5, rounds);
  other.join();

  // Large enough for the tables to be grown by several threads.
  const Cnf cnf = pigeonhole(16, 15);
  pz_task task = task_for(PZ_BDD_FROM_ZDD, cnf);
  task.threads = 3;
  const Outcome outcome = collect(pz_start(&task));
  REQUIRE(outcome.status == PZ_REFUTED && outcome.counters.peak_nodes > 1 << 20);
}
