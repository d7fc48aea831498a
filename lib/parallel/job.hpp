#pragma once

#include <functional>
#include <meniscus/support/communicator.hpp>
#include <string>
#include <utility>
#include <vector>

namespace meniscus {

/// The processes that run a program together, for a program that does not want to call MPI itself.
/// The same code then works in a build without MPI, and when it is started alone.
///
/// Apart from `communicator`, `rank`, `size` and `abort`, all ranks must call the functions in the
/// same order. Each of those throws InputError or RunError if, within `run_together`, another rank
/// has failed before reaching it.
class Job {
 public:
  /// Starts MPI if mpirun or srun has started the program as one of several processes. Make it
  /// before the `Runtime`. The environment variable MENISCUS_START_MPI=0 or 1 overrides the choice.
  /// @throws InputError if several processes were launched and MPI cannot join them.
  Job();
  /// Stops MPI if the constructor started it.
  ~Job();
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;

  /// Returns the communicator to give to a `Distribution`.
  [[nodiscard]] const Communicator& communicator() const { return communicator_; }
  /// Returns the number of this process, from 0.
  [[nodiscard]] int rank() const;
  /// Returns the number of processes.
  [[nodiscard]] int size() const;

  /// Runs code on all ranks so that an exception on one rank leaves no other rank waiting.
  /// @param work What each rank does. It may call any function of the library.
  /// @throws InputError on all ranks if `work` threw one on any, and RunError for any other
  /// exception. A process that runs alone gets the exception unchanged, as does an UnsharedError.
  void run_together(const std::function<void()>& work) const;

  /// Returns whether any rank passes true.
  /// @param own This rank's answer.
  [[nodiscard]] bool any(bool own) const;
  /// Returns the sums over the ranks, element by element, with the same bits on every rank.
  /// @param own This rank's terms, of which every rank must have as many.
  [[nodiscard]] std::vector<double> sum(std::vector<double> own) const;
  /// Returns what every rank passes, in the order of the ranks.
  /// @param own This rank's bytes.
  [[nodiscard]] std::vector<std::string> gather(const std::string& own) const;

  /// Checks that all ranks run the same version of Meniscus.
  /// @throws InputError on all ranks if they do not.
  void require_same_version() const;
  /// Checks that all ranks have the same settings.
  /// @param settings Pairs of a name and a value. Numbers need to agree only to round-off.
  /// @param fix What the user should do, for the end of the message.
  /// @throws InputError on all ranks, naming the first setting that differs.
  void require_agreement(const std::vector<std::pair<std::string, std::string>>& settings,
                         const std::string& fix) const;

  /// Ends all processes at once, which is the only way out after an UnsharedError. It does nothing
  /// if MPI is not running.
  /// @param status The exit status.
  void abort(int status) const;

 private:
  Communicator communicator_;
};

}  // namespace meniscus
