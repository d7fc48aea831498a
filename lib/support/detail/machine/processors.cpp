#include <fmt/format.h>
#include <sched.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <meniscus/support/detail/machine/processors.hpp>

namespace meniscus::detail {
namespace {

Processors processors_of([[maybe_unused]] int thread) {
  Processors processors;
#ifdef __linux__
  cpu_set_t set;
  if (sched_getaffinity(thread, sizeof(set), &set) != 0) return processors;
  for (int processor = 0; processor < CPU_SETSIZE; ++processor) {
    if (CPU_ISSET(processor, &set)) processors.insert(processor);
  }
#endif
  return processors;
}

}  // namespace

Processors own_processors() { return processors_of(0); }
Processors processors_of_parent() { return processors_of(getppid()); }

Processors processors_of_all_threads() {
  Processors all = own_processors();
  std::error_code missing;
  for (const auto& thread : std::filesystem::directory_iterator("/proc/self/task", missing))
    all.merge(processors_of(std::atoi(thread.path().filename().c_str())));
  return all;
}

Processors allotted_processors() {
  Processors allotted;
#ifdef __linux__
  // When a thread asks to run on all processors, Linux grants it just those that it is allowed to
  // use. That reveals the allotment.
  cpu_set_t before;
  cpu_set_t all;
  CPU_ZERO(&all);
  for (int processor = 0; processor < CPU_SETSIZE; ++processor) CPU_SET(processor, &all);
  if (sched_getaffinity(0, sizeof(before), &before) != 0) return allotted;
  sched_setaffinity(0, sizeof(all), &all);
  allotted = own_processors();
  sched_setaffinity(0, sizeof(before), &before);
#endif
  return allotted;
}

int count_cores(const Processors& processors) {
  Processors first_threads;
  for (const int processor : processors) {
    std::ifstream siblings(
        fmt::format("/sys/devices/system/cpu/cpu{}/topology/thread_siblings_list", processor));
    int first = 0;
    first_threads.insert(siblings >> first ? first : processor);
  }
  return static_cast<int>(first_threads.size());
}

}  // namespace meniscus::detail
