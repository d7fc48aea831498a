#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <meniscus/case/detail/folder/open_folder.hpp>
#include <meniscus/case/detail/folder/settings.hpp>
#include <meniscus/io/checkpoint.hpp>
#include <meniscus/io/detail/files.hpp>
#include <meniscus/io/summary.hpp>

namespace meniscus::detail {

namespace fs = std::filesystem;

constexpr const char* record_note = "recorder";

OpenFolder::OpenFolder(fs::path path, std::shared_ptr<FolderClaim> claim, EarlierResults earlier,
                       const Paths& inputs, int ranks)
    : awaits_roll_back(earlier == EarlierResults::resume),
      given_path_(std::move(path)),
      path_(fs::absolute(given_path_)),
      claim_(std::move(claim)),
      ranks_(ranks),
      earlier_(earlier),
      files_(path_),
      may_miss_results_(files_.may_miss_results()) {
  for (const fs::path& input : inputs) {
    std::error_code missing;
    const fs::path file = fs::canonical(input, missing);
    if (fs::equivalent(file.parent_path(), path_, missing)) inputs_.insert(file.filename());
  }
  OwnFiles::Names results = files_.of_runs();
  for (const std::string& name : files_.with_standard_names()) {
    if (results.count(name) == 0) refuse_as_in_the_way(name);
  }
  if (earlier == EarlierResults::resume || (earlier == EarlierResults::refuse && results.empty()))
    return;
  results.merge(files_.figures());
  for (const std::string& name : inputs_) {
    if (results.count(name) == 0) continue;
    throw InputError(fmt::format(
        "the run reads {}, which is among the earlier results in its own folder: choose another "
        "--out, or copy that file to another name and read the copy",
        (given_path_ / name).string()));
  }
  if (earlier == EarlierResults::overwrite) return;
  throw InputError(fmt::format(
      "{} holds the results of an earlier run: choose another --out, or give --overwrite{}",
      given_path_.string(),
      results.count(ResultFolder::checkpoint_file) != 0 ? " or --resume" : ""));
}

void OpenFolder::refuse_as_in_the_way(const std::string& name) const {
  throw InputError(fmt::format(
      "{} has the name of a result, but no run is known to have written it there: rename it, or "
      "choose another --out",
      (given_path_ / name).string()));
}

void OpenFolder::fail_as_taken_over() const {
  throw RunError(fmt::format(
      "{} has been removed, or taken over by another run: start again with another --out",
      given_path_.string()));
}

void OpenFolder::require_free(const std::string& name) const {
  if (!files_.has_file(name) || (may_miss_results_ && inputs_.count(name) == 0)) return;
  if (files_.of_runs().count(name) == 0) refuse_as_in_the_way(name);
}

void OpenFolder::prepare() {
  if (!claim_->is_held()) fail_as_taken_over();
  if (own_) return;
  writer_ = ++claim_->writers;
  const bool overwrites = earlier_ == EarlierResults::overwrite;
  if (overwrites) files_.remove_figures();
  files_.remove(overwrites ? files_.of_runs() : OwnFiles::Names{});
  own_ = earlier_ == EarlierResults::resume ? files_.of_runs() : OwnFiles::Names{};
}

fs::path OpenFolder::file(const std::string& name) {
  prepare();
  const fs::path target = path_ / name;
  if (own_.value().count(name) != 0) {
    if (writer_ != claim_->writers) fail_as_taken_over();
    return target;
  }
  if (files_.has_file(name)) {
    if (!may_miss_results_ || inputs_.count(name) != 0) refuse_as_in_the_way(name);
    // It is probably the earlier run's, but that cannot be known.
    fs::path aside = target;
    while (fs::exists(aside)) aside.replace_extension(".old" + aside.extension().string());
    if (std::rename(target.c_str(), aside.c_str()) != 0) throw_write_error(aside);
  }
  files_.add(name);
  own_.value().insert(name);
  return target;
}

std::string OpenFolder::write_summary(Outcome outcome, const Summary& summary) {
  Json results = parse_json(summary.results);
  if (results.is_object()) {  // anything else is refused below
    if (outcome != Outcome::done || !results.contains("outcome"))
      results["outcome"] = name_of(outcome, outcome_names());
    if (outcome == Outcome::stopped) results["stopped_early"] = true;
    results["changes"] = changes_;
  }
  std::string text = summary_as_json(summary.program, ranks_, to_line(results), summary.warnings);
  write_text_file(file(ResultFolder::summary_file), text);
  results_so_far.reset();
  if (outcome == Outcome::running) results_so_far.emplace(std::move(results));
  return text;
}

Json OpenFolder::with_record(Json notes, Index step, const NamedValues& settings) const {
  notes[record_note] = {{"step", step},
                        {"last_field_step", last_field_step},
                        {"history", history.mark()},
                        {"settings", settings},
                        {"changes", changes_}};
  return notes;
}

RollBack OpenFolder::plan_roll_back(std::optional<Index> step, const NamedValues& settings) {
  const fs::path checkpoint = path_ / ResultFolder::checkpoint_file;
  const Json notes = fs::exists(checkpoint) ? parse_json(checkpoint_notes(checkpoint)) : Json();
  Json record = notes.contains(record_note) ? notes[record_note] : Json::object();
  if (step && record.value("step", *step) != *step) {  // the state is from another checkpoint
    for (const char* key : {"step", "last_field_step", "history"}) record.erase(key);
  }
  const Index last = record.value("step", step.value_or(std::numeric_limits<Index>::max()));
  changes_ = record.value("changes", Json::array());
  for (const Json& change : changes_between(record.value("settings", settings), settings, last))
    changes_.push_back(change);

  RollBack plan{std::max(last, record.value("last_field_step", last))};
  const fs::path table = path_ / ResultFolder::history_file;
  const Json mark = record.value("history", Json());
  const bool had_none = !mark.is_null() && mark.at("lines") == 0;
  if (fs::exists(table)) {
    // A history that was missing may have been put back since.
    plan.history = history.read_up_to(table, had_none && step ? Json() : mark, last);
  } else if (mark.is_null() ? step > 0 : !had_none) {
    plan.warning = fmt::format(
        "{} is missing, so the history lacks all before step {}: if you have that file, keep it "
        "under another name",
        table.string(), last);
  }
  return plan;
}

void OpenFolder::roll_back(const RollBack& plan) {
  prepare();
  files_.remove_figures();
  OwnFiles::Names later;
  last_field_step = -1;
  for (const std::string& name : files_.of_runs()) {
    const Index of_file = step_of_field_file(name).value_or(-1);
    if (of_file > plan.last_field_step) later.insert(name);
    if (of_file <= plan.last_field_step) last_field_step = std::max(last_field_step, of_file);
  }
  files_.remove(later);
  own_ = files_.of_runs();
  awaits_roll_back = false;
  if (plan.history) write_text_file(file(ResultFolder::history_file), *plan.history);
}

}  // namespace meniscus::detail
