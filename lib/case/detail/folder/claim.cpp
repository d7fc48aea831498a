#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <fstream>
#include <map>
#include <meniscus/case/detail/folder/claim.hpp>
#include <meniscus/io/detail/files.hpp>
#include <meniscus/support/errors.hpp>
#include <mutex>
#include <sstream>

namespace meniscus::detail {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

constexpr const char* claim_name = ".meniscus-claim";
constexpr auto beat_interval = 1s;
/// An owner on another host is dead if its file has not changed for so long.
constexpr auto patience = 8s;

/// The result is empty if the file cannot be read.
std::string text_in(const fs::path& path) {
  std::ostringstream text;
  text << std::ifstream(path).rdbuf();
  return text.str();
}

/// What an owner's file says.
struct Owner {
  static Owner in(const std::string& text) {
    Owner owner;
    std::istringstream(text) >> owner.host >> owner.process >> owner.machine >> owner.birth >>
        owner.folder;
    return owner;
  }
  [[nodiscard]] std::string text() const {
    return fmt::format("{} {} {} {} {}\n", host, process, machine, birth, folder);
  }

  std::string host;
  pid_t process = 0;
  /// Process numbers compare only within one boot of a machine, and one container.
  std::string machine;
  /// When the process started, since its number may be used again.
  std::string birth;
  /// The folder's inode, since a copy of the folder has a copy of the claim.
  ino_t folder = 0;
};

constexpr const char* unknown = "?";

std::string birth_of(pid_t process) {
  constexpr int fields_after_state = 19;  // up to the start time; see proc(5)
  const std::string status = text_in(fmt::format("/proc/{}/stat", process));
  std::istringstream fields(status.substr(status.rfind(')') + 1));
  std::string field;
  if (!(fields >> field) || field == "Z") return unknown;
  for (int i = 0; i < fields_after_state; ++i) fields >> field;
  return field;
}

Owner owner_here(pid_t process, const fs::path& folder) {
  std::array<char, 256> host{};
  gethostname(host.data(), host.size() - 1);
  std::string boot = unknown;
  std::ifstream("/proc/sys/kernel/random/boot_id") >> boot;
  std::error_code absent;
  struct stat status {};
  stat(folder.c_str(), &status);
  return {host.data(), process, boot + fs::read_symlink("/proc/self/ns/pid", absent).string(),
          birth_of(process), status.st_ino};
}

bool is_alive(const fs::path& file, const fs::path& folder) {
  const std::string first = text_in(file);
  const Owner owner = Owner::in(first);
  const Owner here = owner_here(owner.process, folder);
  if (owner.host == here.host && owner.machine == here.machine) {
    if (owner.folder != here.folder || (kill(owner.process, 0) != 0 && errno == ESRCH))
      return false;
    if (owner.birth == here.birth && here.birth != unknown) return true;  // perhaps suspended
  }
  // The clocks of two hosts need not agree, so the file is watched instead of being dated.
  constexpr auto pause = 100ms;
  for (auto waited = 0ms; waited < patience && fs::exists(file); waited += pause) {
    if (text_in(file) != first) return fs::exists(file);
    std::this_thread::sleep_for(pause);
  }
  return false;
}

void keep_beating(const fs::path& file, const std::string& text, const std::future<void>& end) {
  for (std::uint64_t beat = 0; end.wait_for(beat_interval) == std::future_status::timeout; ++beat) {
    // In this mode a file that has been removed is not created again.
    std::fstream(file, std::ios::in | std::ios::out) << text << beat << '\n';
  }
}

/// The claims of this process, by their files.
struct OwnClaims {
  static OwnClaims& all() {
    static OwnClaims claims;
    return claims;
  }

  std::mutex mutex;
  std::map<fs::path, std::weak_ptr<FolderClaim>> by_file;
};

fs::path resolved(const fs::path& folder) {
  std::error_code failure;
  fs::path path = fs::weakly_canonical(fs::absolute(folder), failure);
  errno = failure.value();
  if (failure) throw_write_error(folder);
  return path;
}

}  // namespace

FolderClaim::FolderClaim(const fs::path& folder)
    : folder_(resolved(folder)),
      own_file_(folder_ / claim_name / unique_token()),
      process_(getpid()) {}

std::shared_ptr<FolderClaim> FolderClaim::take_if_free(const fs::path& folder) {
  std::shared_ptr<FolderClaim> claim(new FolderClaim(folder));
  if (!claim->try_to_take()) return nullptr;
  const std::lock_guard lock(OwnClaims::all().mutex);
  OwnClaims::all().by_file[claim->own_file_] = claim;
  return claim;
}

std::shared_ptr<FolderClaim> FolderClaim::take(const fs::path& folder) {
  while (true) {
    std::error_code gone;
    for (const fs::path& file : fs::directory_iterator(resolved(folder) / claim_name, gone)) {
      std::unique_lock lock(OwnClaims::all().mutex);
      const auto own = OwnClaims::all().by_file[file].lock();
      lock.unlock();
      if (own && own->process_ == getpid()) return own;
      if (is_alive(file, folder)) {
        const Owner owner = Owner::in(text_in(file));
        throw InputError(fmt::format(
            "{} is in use by another run, process {} on {}: wait for it to end, or choose another "
            "--out",
            folder.string(), owner.process, owner.host));
      }
      remove_file(file);
    }
    errno = gone.value();
    if (gone && errno != ENOENT) throw_write_error(folder);
    if (auto claim = take_if_free(folder)) return claim;
  }
}

bool FolderClaim::try_to_take() {
  std::error_code failure;
  for (fs::path path = folder_; !fs::exists(path, failure) && !failure; path = path.parent_path())
    created_.push_back(path);
  const fs::path claim = own_file_.parent_path();
  const fs::path draft = claim.string() + '.' + own_file_.filename().string();
  // A run that was refused may remove an empty parent just as this one enters it.
  for (int tries = 0; tries < 3; ++tries) {
    fs::create_directories(draft, failure);
    if (failure != std::errc::no_such_file_or_directory) break;
  }
  errno = failure.value();
  if (failure) throw_write_error(folder_);
  const std::string text = owner_here(process_, folder_).text();
  const bool is_written =
      static_cast<bool>(std::ofstream(draft / own_file_.filename()) << text << std::flush);
  if (is_written) rmdir(claim.c_str());  // which removes only a claim that has been broken
  if (!is_written || std::rename(draft.c_str(), claim.c_str()) != 0) {
    const int fault = errno;
    fs::remove_all(draft, failure);
    errno = fault;
    if (fault != ENOTEMPTY && fault != EEXIST) throw_write_error(folder_);
    return false;
  }
  heartbeat_ = std::make_unique<std::thread>(keep_beating, own_file_, text, end_.get_future());
  return true;
}

FolderClaim::~FolderClaim() {
  if (getpid() != process_) {
    // A forked child has neither the claim nor the thread, which it can neither join nor destroy.
    [[maybe_unused]] const std::thread* const abandoned = heartbeat_.release();
    return;
  }
  if (heartbeat_) {
    end_.set_value();
    heartbeat_->join();
    unlink(own_file_.c_str());
    rmdir(own_file_.parent_path().c_str());
  }
  for (const fs::path& path : created_) rmdir(path.c_str());
}

bool FolderClaim::is_held() const {
  return std::ifstream(own_file_).is_open();  // unlike a look-up, this asks a network's server
}

}  // namespace meniscus::detail
