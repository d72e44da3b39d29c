#include "project/document.hpp"

#include <algorithm>
#include <utility>

#include "common/text.hpp"
#include "project/project_file.hpp"

namespace stile {

Document::Document(Project project, std::filesystem::path path) : project_(std::move(project)), path_(std::move(path)) {
  index_tags();
}

void Document::commit(Edit edit) {
  if (edit.changes.empty()) return;
  redo_.clear();
  perform(std::move(edit), revision_ + 1, undo_);
}

void Document::merge_last_steps() {
  if (undo_.size() < 2 || undo_.back().state == saved_state_) return;
  std::vector<Change> later = std::move(undo_.back().edit.changes);
  undo_.pop_back();
  std::vector<Change>& earlier = undo_.back().edit.changes;
  earlier.insert(earlier.begin(), std::make_move_iterator(later.begin()), std::make_move_iterator(later.end()));
}

void Document::travel(std::vector<Step>& from, std::vector<Step>& to) {
  if (from.empty()) return;
  Step step = std::move(from.back());
  from.pop_back();
  perform(std::move(step.edit), step.state, to);
}

void Document::perform(Edit edit, std::uint64_t state, std::vector<Step>& inverses) {
  const Edit inverse = apply(project_, std::move(edit));
  inverses.push_back({inverse, std::exchange(state_, state)});
  ++revision_;
  if (std::any_of(inverse.changes.begin(), inverse.changes.end(),
                  [](const Change& change) { return std::holds_alternative<TagSplice>(change); })) {
    index_tags();
  }
  changed.emit(inverse);
}

void Document::save_as(const std::filesystem::path& path) {
  save_project(project_, path);
  path_ = path;
  saved_state_ = state_;
}

void Document::replace(Project project, std::filesystem::path path) {
  project_ = std::move(project);
  path_ = std::move(path);
  undo_.clear();
  redo_.clear();
  state_ = saved_state_ = ++revision_;
  index_tags();
}

const Tag* Document::find_tag(std::string_view name) const {
  const auto found = tag_index_.find(fold_case(name));
  return found == tag_index_.end() ? nullptr : &project_.tags[found->second];
}

void Document::index_tags() {
  tag_index_.clear();
  for (std::size_t index = 0; index < project_.tags.size(); ++index) {
    tag_index_.emplace(fold_case(project_.tags[index].name), index);
  }
}

}  // namespace stile
