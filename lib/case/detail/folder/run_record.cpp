#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <meniscus/case/detail/folder/run_record.hpp>
#include <meniscus/case/detail/folder/settings.hpp>
#include <meniscus/io/checkpoint.hpp>
#include <meniscus/io/detail/files.hpp>

namespace meniscus::detail {
namespace {

constexpr const char* record_note = "recorder";

Json record_in(const std::filesystem::path& checkpoint) {
  if (!std::filesystem::exists(checkpoint)) return Json::object();
  const Json notes = parse_json(checkpoint_notes(checkpoint));
  return notes.contains(record_note) ? notes[record_note] : Json::object();
}

}  // namespace

std::string with_record(const std::string& notes, const OpenFolder& folder, Index step,
                        const NamedValues& settings) {
  Json json = parse_json(notes);
  json[record_note] = {{"step", step},
                       {"last_field_step", folder.last_field_step},
                       {"history", folder.history.mark()},
                       {"settings", settings},
                       {"changes", folder.changes}};
  return to_line(json);
}

RollBack::RollBack(OpenFolder& folder, std::optional<Index> step, const NamedValues& settings)
    : folder_(folder) {
  Json record = record_in(folder.path() / ResultFolder::checkpoint_file);
  if (step && record.value("step", *step) != *step) {  // the state is from another checkpoint
    for (const char* key : {"step", "last_field_step", "history"}) record.erase(key);
  }
  const Index last = record.value("step", step.value_or(std::numeric_limits<Index>::max()));
  last_field_step_ = std::max(last, record.value("last_field_step", last));
  folder.changes = record.value("changes", Json::array());
  for (const Json& change : changes_between(record.value("settings", settings), settings, last))
    folder.changes.push_back(change);

  const std::filesystem::path history = folder.path() / ResultFolder::history_file;
  const Json mark = record.value("history", Json());
  const bool had_none = !mark.is_null() && mark.at("lines") == 0;
  if (std::filesystem::exists(history)) {
    // A history that was missing may have been put back since.
    history_ = folder.history.read_up_to(history, had_none && step ? Json() : mark, last);
  } else if (mark.is_null() ? step > 0 : !had_none) {
    warning_ = fmt::format(
        "{} is missing, so the history lacks all before step {}: if you have that file, keep it "
        "under another name",
        history.string(), last);
  }
}

Index RollBack::apply() const {
  folder_.roll_back_to(last_field_step_);
  if (history_) write_text_file(folder_.file(ResultFolder::history_file), *history_);
  return folder_.last_field_step + 1;
}

}  // namespace meniscus::detail
