#include <fmt/format.h>

#include <meniscus/case/detail/folder/open_folder.hpp>
#include <meniscus/case/result_folder.hpp>
#include <meniscus/io/checkpoint.hpp>
#include <meniscus/io/detail/files.hpp>

namespace meniscus {

using namespace detail;
namespace fs = std::filesystem;

Names<Outcome> outcome_names() {
  return {{Outcome::running, "running"},
          {Outcome::done, "done"},
          {Outcome::stopped, "stopped"},
          {Outcome::not_steady, "not steady"},
          {Outcome::failed, "failed"}};
}

ResultFolder::ResultFolder(const fs::path& path, EarlierResults earlier,
                           const Communicator& communicator, const std::vector<fs::path>& inputs)
    : path_(path) {
  const Ranks ranks(communicator);
  ranks.together([&] {
    if (ranks.is_first() && path.empty())
      throw InputError("the result folder has no name: give one, or . for the working folder");
    if (ranks.is_first())
      open_ = std::make_shared<OpenFolder>(path, FolderClaim::take(path), earlier, inputs,
                                           ranks.count());
    if (ranks.alone()) return;
    // The other ranks may have another working folder.
    const std::string absolute = ranks.broadcast(fs::current_path() / path);
    if (!ranks.is_first()) path_ = absolute;
  });
}

ResultFolder ResultFolder::numbered(const fs::path& name, EarlierResults earlier,
                                    const Communicator& communicator,
                                    const std::vector<fs::path>& inputs) {
  const auto with_number = [&](int number) {
    return number <= 1 ? name : fs::path(fmt::format("{}-{}", name.string(), number));
  };
  const Ranks ranks(communicator);
  return ranks.together([&] {
    int chosen = 1;
    std::shared_ptr<FolderClaim> claim;  // which the result goes on to share
    const auto takes = [&](const fs::path& path) {
      claim = holds_results(path) ? nullptr : FolderClaim::take_if_free(path);
      return claim && !holds_results(path);  // a quick run may have come and gone meanwhile
    };
    if (ranks.is_first() && earlier == EarlierResults::refuse) {
      while (!takes(with_number(chosen))) ++chosen;
    } else if (ranks.is_first()) {
      for (int number = 1; fs::exists(with_number(number)); ++number) {
        if (holds_results(with_number(number))) chosen = number;
      }
    }
    return ResultFolder(with_number(chosen), earlier, communicator, inputs);
  });
}

bool ResultFolder::holds_results(const fs::path& path) {
  const OwnFiles files(path);
  return !files.with_standard_names().empty() || !files.of_runs().empty();
}

fs::path ResultFolder::file(const std::string& name) {
  if (!open_) return path_ / name;
  if (name == summary_file) open_->has_summary_of_program = true;
  return open_->file(name);
}

void ResultFolder::require_free(const std::string& name) const {
  if (open_) open_->require_free(name);
}

void ResultFolder::write_text(const std::string& name, const std::string& text) {
  if (open_) write_text_file(file(name), text);
}

std::string ResultFolder::write_summary(Outcome outcome, const Summary& summary) {
  if (!open_) return "";
  open_->has_summary_of_program = true;
  return open_->write_summary(outcome, summary);
}

bool ResultFolder::is_running() const { return open_ && open_->results_so_far; }

std::string ResultFolder::write_failure(const std::string& error, const Summary& summary,
                                        const std::function<void(const std::string&)>& on_warning) {
  if (!is_running()) return "";
  Json results = open_->results_so_far.value();
  results.update(parse_json(summary.results));
  results["error"] = error;
  try {
    return open_->write_summary(Outcome::failed,
                                {summary.program, to_line(results), summary.warnings});
  } catch (const RunError& second) {
    if (on_warning) on_warning(second.what());
    return "";
  }
}

std::string ResultFolder::notes_to_resume(const std::string& program) const {
  const fs::path checkpoint = path_ / checkpoint_file;
  if (!fs::exists(checkpoint)) {
    throw InputError(
        fmt::format("there is no {} to resume from: give the earlier run's --out, or drop --resume",
                    checkpoint.string()));
  }
  std::string text = checkpoint_notes(checkpoint);
  const Json notes = parse_json(text);
  if (!notes.is_object() || notes.value("program", "") != program) {
    throw InputError(
        fmt::format("{} was not written by {}: resume it with the program that wrote it",
                    checkpoint.string(), program));
  }
  return text;
}

}  // namespace meniscus
