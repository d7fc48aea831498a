#include "common/result_folder.hpp"

#include <fmt/format.h>
#include <fnmatch.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <meniscus/io/detail/files.hpp>
#include <meniscus/support/errors.hpp>
#include <vector>

namespace meniscus::apps {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> results_in(const fs::path& folder) {
  constexpr std::array patterns{"summary.json", history_file,   "profile*.csv", checkpoint_file,
                                settled_file,   "fields_*.hdf", file_list_file, time_steps_file};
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

fs::path choose_folder(const FolderChoice& choice, const std::string& name) {
  if (choice.overwrite && choice.resume) {
    throw InputError("--overwrite would remove what --resume needs: give one of them");
  }
  const bool reuses = choice.overwrite || choice.resume;
  if (choice.given) {
    if (!reuses && !results_in(*choice.given).empty()) {
      throw InputError(fmt::format(
          "{} holds the results of an earlier run: choose another --out, or give --overwrite{}",
          choice.given->string(),
          fs::exists(*choice.given / checkpoint_file) ? " or --resume" : ""));
    }
    return *choice.given;
  }
  const auto numbered = [&](int number) {
    return fs::path("results") / (number <= 1 ? name : fmt::format("{}-{}", name, number));
  };
  int free = 1;
  while (!results_in(numbered(free)).empty()) ++free;
  return numbered(reuses ? free - 1 : free);
}

void prepare_folder(const fs::path& folder, const FolderChoice& choice) {
  std::error_code failure;
  fs::create_directories(folder, failure);
  errno = failure.value();
  if (failure || access(folder.c_str(), W_OK) != 0) detail::throw_write_error(folder);
  if (!choice.overwrite) return;
  for (const fs::path& file : results_in(folder)) {
    if (unlink(file.c_str()) != 0) detail::throw_write_error(file);
  }
}

}  // namespace meniscus::apps
