#pragma once

#include <sys/types.h>

#include <filesystem>
#include <future>
#include <memory>
#include <thread>
#include <vector>

namespace meniscus::detail {

/// This process's right to write into a folder, for which no file lock is needed.
///
/// The claim is a subfolder that holds one file, under a name that is unique to its owner. It is
/// taken by renaming a prepared subfolder, which fails if a claim is there. A dead owner's claim is
/// broken by removing that owner's file, so that two processes that both find it dead cannot remove
/// each other's. The owner keeps changing its file, by which another host tells that it is alive.
class FolderClaim {
 public:
  /// Creates the folder if need be, and claims it. A claim of this process is shared.
  /// Throws InputError if a live process has it, and RunError if the folder cannot be written.
  static std::shared_ptr<FolderClaim> take(const std::filesystem::path& folder);
  /// Does the same without waiting, and returns null if there is any claim, even a dead one.
  static std::shared_ptr<FolderClaim> take_if_free(const std::filesystem::path& folder);

  /// Gives the claim up, and removes the folders that it created if they are empty.
  ~FolderClaim();
  FolderClaim(const FolderClaim&) = delete;
  FolderClaim& operator=(const FolderClaim&) = delete;

  /// This is false if another process has taken this one for dead, or if the folder is gone.
  [[nodiscard]] bool is_held() const;

  /// How many of this process's runs have begun to write under this claim.
  int writers = 0;

 private:
  explicit FolderClaim(const std::filesystem::path& folder);
  bool try_to_take();

  std::filesystem::path folder_, own_file_;
  std::vector<std::filesystem::path> created_;  // the innermost first
  pid_t process_;
  std::promise<void> end_;
  std::unique_ptr<std::thread> heartbeat_;
};

}  // namespace meniscus::detail
