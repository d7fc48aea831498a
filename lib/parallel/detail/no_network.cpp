#include <meniscus/parallel/detail/network.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {
namespace {

[[noreturn]] void refuse() {
  throw InputError("this build has no MPI: run one process, or build with -DMENISCUS_MPI=ON");
}

}  // namespace

std::unique_ptr<Network> connect(const Communicator& /*communicator*/) { refuse(); }
std::string mpi_library() { return {}; }
Communicator start_mpi() { refuse(); }
void stop_mpi() {}
void abort_mpi(int /*status*/) {}

}  // namespace meniscus::detail
