#include <fmt/format.h>
#include <fnmatch.h>
#include <unistd.h>

#include <algorithm>
#include <meniscus/case/detail/field_outputs.hpp>
#include <meniscus/case/result_folder.hpp>
#include <meniscus/io/checkpoint.hpp>
#include <meniscus/io/detail/description.hpp>
#include <meniscus/io/detail/files.hpp>

namespace meniscus {
namespace {

using namespace detail;
namespace fs = std::filesystem;

/// These are the files of every program that Meniscus ships. Any others are the user's own.
std::vector<fs::path> results_in(const fs::path& folder) {
  constexpr std::array patterns{ResultFolder::summary_file,
                                ResultFolder::history_file,
                                ResultFolder::checkpoint_file,
                                "profile*.csv",
                                "settled.h5",
                                "curve.csv",
                                "fields_*.hdf",
                                FieldOutputs::file_list_file,
                                FieldOutputs::time_steps_file};
  std::vector<fs::path> results;
  std::error_code missing;
  for (const fs::path& file : fs::directory_iterator(folder, missing)) {
    const auto matches = [&](const char* pattern) {
      return fnmatch(pattern, file.filename().c_str(), 0) == 0;
    };
    if (std::any_of(patterns.begin(), patterns.end(), matches)) results.push_back(file);
  }
  return results;
}

}  // namespace

ResultFolder::ResultFolder(const fs::path& path, EarlierResults earlier,
                           const Communicator& communicator)
    : path_(path), overwrites_(earlier == EarlierResults::overwrite) {
  const Ranks ranks(communicator);
  is_first_rank_ = ranks.is_first();
  ranks.together([&] {
    if (is_first_rank_ && path.empty())
      throw InputError("the result folder has no name: give one, or . for the working folder");
    if (is_first_rank_ && earlier == EarlierResults::refuse && holds_results(path)) {
      throw InputError(fmt::format(
          "{} holds the results of an earlier run: choose another --out, or give --overwrite{}",
          path.string(), fs::exists(path / checkpoint_file) ? " or --resume" : ""));
    }
    if (ranks.alone()) return;
    // The other ranks may have another working folder.
    const std::string absolute = ranks.broadcast(fs::current_path() / path);
    if (!is_first_rank_) path_ = absolute;
  });
}

bool ResultFolder::holds_results(const fs::path& path) { return !results_in(path).empty(); }

fs::path ResultFolder::file(const std::string& name) {
  if (is_prepared_ || !is_first_rank_) return path_ / name;
  std::error_code failure;
  fs::create_directories(path_, failure);
  errno = failure.value();
  if (failure || access(path_.c_str(), W_OK) != 0) throw_write_error(path_);
  for (const fs::path& earlier : overwrites_ ? results_in(path_) : std::vector<fs::path>{}) {
    if (unlink(earlier.c_str()) != 0) throw_write_error(earlier);
  }
  is_prepared_ = true;
  return path_ / name;
}

void ResultFolder::write_text(const std::string& name, const std::string& text) {
  if (is_first_rank_) write_text_file(file(name), text);
}

std::string ResultFolder::notes_to_resume(const std::string& program) const {
  const fs::path checkpoint = path_ / checkpoint_file;
  if (!fs::exists(checkpoint)) {
    throw InputError(
        fmt::format("there is no {} to resume from: give the earlier run's --out, or drop --resume",
                    checkpoint.string()));
  }
  std::string text = checkpoint_notes(checkpoint);
  const Json notes = Json::parse(text, nullptr, false);
  if (!notes.is_object() || notes.value("program", "") != program) {
    throw InputError(
        fmt::format("{} was not written by {}: resume it with the program that wrote it",
                    checkpoint.string(), program));
  }
  return text;
}

}  // namespace meniscus
