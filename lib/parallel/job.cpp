#include <cstdlib>
#include <meniscus/parallel/detail/agreement.hpp>
#include <meniscus/parallel/detail/machine_share.hpp>
#include <meniscus/parallel/job.hpp>
#include <meniscus/support/detail/machine/environment.hpp>

namespace meniscus {
namespace {

using detail::Ranks;

/// Returns the number of processes that a launcher says it has started, or 0 if it does not say.
int launched_processes() {
  if (const auto count = detail::number_in_environment(
          {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE"}))
    return *count;
  // In a heterogeneous job, Slurm counts one part only.
  const char* tasks = std::getenv("SLURM_STEP_NUM_TASKS");
  return tasks != nullptr && std::getenv("SLURM_HET_SIZE") == nullptr ? std::atoi(tasks) : 0;
}

bool is_one_of_several() {
  if (const char* choice = std::getenv("MENISCUS_START_MPI")) return std::atoi(choice) != 0;
  if (launched_processes() > 0) return launched_processes() > 1;
  return std::getenv("PMIX_RANK") != nullptr || std::getenv("PMI_RANK") != nullptr;
}

}  // namespace

Job::Job() {
  if (!is_one_of_several()) return;  // it then starts at once, and needs no MPI daemon
  communicator_ = detail::start_mpi();
  detail::meet_ranks_on_machine(Ranks(communicator_));
  if (size() > 1 || launched_processes() <= 1) return;
  detail::stop_mpi();
  throw InputError(
      "several processes were launched, but MPI sees this one alone: use the launcher of this "
      "build's MPI, or srun --mpi=pmix. For independent runs, set MENISCUS_START_MPI=0");
}

Job::~Job() {
  if (communicator_) detail::stop_mpi();
}

int Job::rank() const { return Ranks(communicator_).own(); }
int Job::size() const { return Ranks(communicator_).count(); }

void Job::run_together(const std::function<void()>& work) const {
  Ranks(communicator_).together(work);
}

bool Job::any(bool own) const { return Ranks(communicator_).any(own); }

std::vector<double> Job::sum(std::vector<double> own) const {
  return Ranks(communicator_).sums(std::move(own));
}

std::vector<std::string> Job::gather(const std::string& own) const {
  return Ranks(communicator_).gather(own);
}

void Job::require_same_version() const { detail::require_same_version(Ranks(communicator_)); }

void Job::require_agreement(const std::vector<std::pair<std::string, std::string>>& settings,
                            const std::string& fix) const {
  detail::require_agreement(Ranks(communicator_), settings, fix);
}

void Job::abort(int status) const {
  if (communicator_) detail::abort_mpi(status);
}

}  // namespace meniscus
