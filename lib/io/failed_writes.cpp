#include <hdf5.h>

#include <csignal>
#include <meniscus/io/failed_writes.hpp>

namespace meniscus {

void prepare_process_for_failed_writes() {
  std::signal(SIGXFSZ, SIG_IGN);
  H5dont_atexit();
}

}  // namespace meniscus
