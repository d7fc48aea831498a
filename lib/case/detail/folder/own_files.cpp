#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <meniscus/case/detail/folder/own_files.hpp>
#include <meniscus/case/result_folder.hpp>
#include <meniscus/io/detail/files.hpp>
#include <meniscus/io/detail/hdf5.hpp>
#include <meniscus/io/detail/text/json.hpp>

namespace meniscus::detail {
namespace {

namespace fs = std::filesystem;

constexpr const char* list_of_runs = ".meniscus-files";
constexpr const char* list_of_figures = ".meniscus-figures";
/// This first line, which is the name of no file, marks a list that was begun after the first run.
constexpr const char* mark_of_gaps = "/";

bool is_standard(const std::string& name) {
  constexpr std::array names{ResultFolder::summary_file,
                             ResultFolder::history_file,
                             ResultFolder::checkpoint_file,
                             time_steps_file,
                             file_list_file,
                             field_copies_file};
  return std::find(names.begin(), names.end(), name) != names.end() || step_of_field_file(name);
}

/// Whether a file under a standard name shows by its contents that a run has written it.
bool is_of_a_run(const fs::path& path) try {
  if (path.filename() == ResultFolder::summary_file) {
    const Json summary = parse_json(read_bytes(path, SIZE_MAX));
    return summary.contains("program") && summary.contains("kokkos_version");
  }
  if (path.filename() == ResultFolder::history_file)
    return read_bytes(path, 100).find(",density_min,density_max,max_speed,") != std::string::npos;
  return Hdf5File::open(path).text("/", "format").value_or("").rfind("meniscus-", 0) == 0;
} catch (const InputError&) {
  return false;
}

}  // namespace

std::string field_file_at(Index step) { return fmt::format("fields_{:09}.hdf", step); }

std::optional<Index> step_of_field_file(const std::string& name) {
  const Index step = std::strtoll(name.c_str() + (name.find('_') + 1), nullptr, 10);
  return name == field_file_at(step) ? std::optional(step) : std::nullopt;
}

bool OwnFiles::has_unlisted_run() const {
  constexpr std::array witnesses{ResultFolder::summary_file, ResultFolder::checkpoint_file,
                                 ResultFolder::history_file, time_steps_file};
  return !has_file(list_of_runs) &&
         std::any_of(witnesses.begin(), witnesses.end(),
                     [&](const char* name) { return is_of_a_run(folder_ / name); });
}

bool OwnFiles::may_miss_results() const {
  const std::vector<std::string> lines = lines_of(list_of_runs);
  return lines.empty() ? has_unlisted_run() : lines.front() == mark_of_gaps;
}

OwnFiles::Names OwnFiles::of_runs() const {
  if (has_unlisted_run()) return with_standard_names();
  Names names;
  for (const std::string& name : lines_of(list_of_runs)) {
    if (has_file(name)) names.insert(name);
  }
  return names;
}

OwnFiles::Names OwnFiles::figures() const {
  Names names;
  for (const std::string& line : lines_of(list_of_figures)) {
    const std::string name = line.substr(line.find(' ') + 1);
    std::error_code missing;
    if (has_file(name) &&
        line == fmt::format("{} {}", fs::file_size(folder_ / name, missing), name))
      names.insert(name);
  }
  return names;
}

OwnFiles::Names OwnFiles::with_standard_names() const {
  Names names;
  for (const std::string& name : entries()) {
    if (is_standard(name) && has_file(name)) names.insert(name);
  }
  return names;
}

bool OwnFiles::has_file(const std::string& name) const {
  std::error_code missing;
  const fs::file_status status = fs::symlink_status(folder_ / name, missing);
  return name.find('/') == std::string::npos && fs::exists(status) && !fs::is_directory(status);
}

void OwnFiles::add(const std::string& name) const {
  if (name.empty() || name.find_first_of("/\n") != std::string::npos) return;
  append_to_file(folder_ / list_of_runs, name + '\n');
  flush_to_disk(folder_ / list_of_runs);
}

void OwnFiles::remove(const Names& names) const {
  const std::vector<std::string> lines = lines_of(list_of_runs);
  const Names listed(lines.begin(), lines.end());
  for (const std::string& name : entries()) {
    const std::optional<std::string> target = target_of_draft(name);
    if (target && (listed.count(*target) != 0 || *target == list_of_runs))
      remove_file(folder_ / name);
  }
  Names kept = of_runs();
  const std::string heading = may_miss_results() ? fmt::format("{}\n", mark_of_gaps) : "";
  const auto write_list = [&] {
    std::string text = heading;
    for (const std::string& name : kept) text += name + '\n';
    write_text_file(folder_ / list_of_runs, text);
  };
  if (has_unlisted_run()) write_list();
  // If the run is killed meanwhile, these two must not vouch for the files that are left.
  for (const char* first : {ResultFolder::summary_file, ResultFolder::checkpoint_file}) {
    if (names.count(first) != 0) remove_file(folder_ / first);
  }
  for (const std::string& name : names) {
    remove_file(folder_ / name);
    kept.erase(name);
  }
  if (!names.empty() || kept.size() < listed.size()) write_list();
}

void OwnFiles::remove_figures() const {
  for (const std::string& name : figures()) remove_file(folder_ / name);
  remove_file(folder_ / list_of_figures);
}

std::vector<std::string> OwnFiles::lines_of(const char* list) const {
  std::vector<std::string> lines;
  std::ifstream file(folder_ / list);
  for (std::string line; std::getline(file, line);) lines.push_back(line);
  return lines;
}

std::vector<std::string> OwnFiles::entries() const {
  std::vector<std::string> names;
  std::error_code missing;
  for (const fs::path& entry : fs::directory_iterator(folder_, missing))
    names.push_back(entry.filename());
  return names;
}

}  // namespace meniscus::detail
