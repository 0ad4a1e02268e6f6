// Many threads on tables that grow and are collected all the time; meant for ThreadSanitizer.
#include <thread>

#include "harness.hpp"

namespace {

void stress(pz_engine engine, int holes, int rounds) {
  for (int pigeons : {holes, holes + 1}) {
    const Cnf cnf = pigeonhole(pigeons, holes);
    pz_eliminate_task task = elimination(cnf, engine);
    task.full_trail = 1;
    const Ended alone(pz_eliminate, task);
    REQUIRE(alone.status == (pigeons > holes ? PZ_REFUTED : PZ_DONE));
    uint64_t shared = 0, growths = 0;
    pz_setup setup{};
    setup.tiny_tables = 64;
    for (int round = 0; round < rounds || (!shared && round < 100 * rounds); round++) {
      setup.threads = 2 + 3 * (round % 3);
      const Ended together(pz_eliminate, task, setup);
      REQUIRE(together.status == alone.status && copy_of(together->trail) == copy_of(alone->trail));
      REQUIRE(copy_of(together->eliminated) == copy_of(alone->eliminated));
      shared += pz_get_counters(together.job).shared_calls;
      growths += pz_get_counters(together.job).growths;

      // And stopped at some moment, with helpers in the tables.
      pz_eliminate_result result;
      pz_job *job = pz_eliminate(&setup, &task, &result);
      pz_wait(job, 0.002 * (round % 10));
      pz_free(job);
    }
    REQUIRE(growths && (shared || !pz_has_openmp()));
    std::printf("engine %d, %d pigeons: %llu calls shared\n", engine, pigeons,
                (unsigned long long)shared);
  }
}

}  // namespace

int main(int count, char **arguments) {
  const int rounds = count > 1 ? std::atoi(arguments[1]) : 2;
  std::thread other([&] {
    for (pz_engine engine : {PZ_BDD_DIRECT, PZ_BDD_FROM_ZDD, PZ_BDD_BUCKETS})
      stress(engine, 7, rounds);
  });
  for (pz_engine engine : {PZ_ZDD_BUCKETS, PZ_ORIGINAL, PZ_NODE, PZ_CLAUSE})
    stress(engine, 5, rounds);
  other.join();

  // Large enough for the tables to be grown by several threads.
  const Cnf cnf = pigeonhole(13, 12);
  pz_setup setup{};
  setup.threads = 3;
  setup.tiny_tables = 64;  // the helpers come at once
  const Ended outcome(pz_eliminate, elimination(cnf, PZ_BDD_FROM_ZDD), setup);
  REQUIRE(outcome.status == PZ_REFUTED && pz_get_counters(outcome.job).peak_nodes > 1 << 15);
  REQUIRE(pz_get_counters(outcome.job).shared_calls || !pz_has_openmp());
}
