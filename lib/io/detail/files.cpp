#include <fcntl.h>
#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <meniscus/io/detail/files.hpp>
#include <meniscus/support/errors.hpp>
#include <random>
#include <system_error>

namespace meniscus::detail {

bool flush_to_disk(const std::filesystem::path& path) {
  const int file = open(path.c_str(), O_RDONLY);
  if (file < 0) return false;
  // EINVAL means that the file system does not support flushing, which is not a failure.
  const bool flushed = fsync(file) == 0 || errno == EINVAL;
  close(file);
  return flushed;
}

namespace {

constexpr std::string_view draft_ending = ".part";

void try_out_room(const std::filesystem::path& path, [[maybe_unused]] double bytes) {
  const int file = open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0666);
  if (file < 0) throw_write_error(path);
  int fault = 0;
#ifdef __linux__
  if (fallocate(file, 0, 0, static_cast<off_t>(bytes)) != 0) fault = errno;
#endif
  if (ftruncate(file, 0) != 0) fault = errno;
  close(file);
  errno = fault;
  if (fault == ENOSPC || fault == EDQUOT || fault == EFBIG) throw_write_error(path);
}

void require_access(const std::filesystem::path& path, double bytes) {
  const int file = open(path.c_str(), O_WRONLY);
  if (file < 0 && errno == ENOENT) {
    throw RunError(fmt::format(
        "cannot see {}, which rank 0 made: choose a folder that all ranks share", path.string()));
  }
  if (file < 0) throw_write_error(path);
  close(file);
  rlimit limit{};
  if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && bytes > static_cast<double>(limit.rlim_cur)) {
    errno = EFBIG;
    throw_write_error(path);
  }
}

}  // namespace

void require_room(const Ranks& ranks, const std::filesystem::path& path, double bytes) {
  if (ranks.is_first()) try_out_room(path, bytes);
  ranks.check_errors();
  if (!ranks.is_first()) require_access(path, bytes);
}

void require_readable(const std::filesystem::path& path) {
  if (access(path.c_str(), R_OK) != 0) {
    throw InputError(fmt::format("cannot read {} ({}): check the path", path.string(),
                                 std::generic_category().message(errno)));
  }
  if (!std::filesystem::is_regular_file(path)) {
    throw InputError(fmt::format("{} is not a plain file: check the path", path.string()));
  }
}

std::string read_bytes(const std::filesystem::path& path, std::size_t most) {
  require_readable(path);
  std::string bytes(std::min<std::size_t>(most, std::filesystem::file_size(path)), '\0');
  std::ifstream file(path, std::ios::binary);
  if (!file.read(bytes.data(), static_cast<std::streamsize>(bytes.size()))) {
    throw InputError(fmt::format("cannot read {}: check the disk", path.string()));
  }
  return bytes;
}

std::string unique_token() {
  std::random_device source;
  return fmt::format("{:08x}{:08x}", source(), source());
}

std::optional<std::string> target_of_draft(const std::string& name) {
  const std::filesystem::path draft = name;
  const std::string token = draft.stem().extension();
  const bool is_draft = draft.extension() == draft_ending && token.size() == 17 &&
                        token.find_first_not_of("0123456789abcdef", 1) == std::string::npos;
  return is_draft ? std::optional(draft.stem().stem().string()) : std::nullopt;
}

DraftFile::DraftFile(const std::filesystem::path& target, Ranks ranks)
    : ranks_(std::move(ranks)),
      target_(ranks_.broadcast(ranks_.alone() ? target : std::filesystem::absolute(target))),
      draft_(ranks_.broadcast(
          fmt::format("{}.{}{}", target_.string(), unique_token(), draft_ending))) {}

DraftFile::~DraftFile() {
  if (ranks_.is_first()) unlink(draft_.c_str());
}

void DraftFile::start_flush() const {
#ifdef __linux__
  const int file = open(draft_.c_str(), O_RDONLY);
  if (file < 0) return;
  // The result is ignored, because `commit` reports any failure.
  sync_file_range(file, 0, 0, SYNC_FILE_RANGE_WRITE);
  close(file);
#endif
}

void DraftFile::commit() const {
  if (!flush_to_disk(draft_)) throw_write_error(target_);
  ranks_.check_errors();
  if (!ranks_.is_first()) return;
  if (std::rename(draft_.c_str(), target_.c_str()) != 0) throw_write_error(target_);
  flush_to_disk(std::filesystem::absolute(target_).parent_path());
}

void throw_write_error(const std::filesystem::path& path) {
  const int fault = errno;
  const std::string named =
      path.parent_path() / target_of_draft(path.filename()).value_or(path.filename());
  throw RunError(fmt::format(
      "cannot write {} ({}): free some space, or choose a folder that can be written. Files from "
      "before are whole",
      named, fault == 0 ? "input/output error" : std::generic_category().message(fault)));
}

void write_text_file(const std::filesystem::path& path, std::string_view text) {
  const DraftFile draft(path);
  append_to_file(draft.path(), text);
  draft.commit();
}

void append_to_file(const std::filesystem::path& path, std::string_view text) {
  std::ofstream file(path, std::ios::app | std::ios::binary);
  file << text;
  file.close();
  if (!file) throw_write_error(path);
}

void remove_file(const std::filesystem::path& path) {
  if (unlink(path.c_str()) != 0 && errno != ENOENT) throw_write_error(path);
}

}  // namespace meniscus::detail
