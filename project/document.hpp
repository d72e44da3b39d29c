#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <unordered_map>
#include <vector>

#include "common/signal.hpp"
#include "project/edit.hpp"

namespace stile {

/// An open project: its content, its file and its undo history.
class Document {
 public:
  explicit Document(Project project, std::filesystem::path path = {});

  const Project& project() const { return project_; }
  /// Empty until the project has been saved.
  const std::filesystem::path& path() const { return path_; }
  bool modified() const { return state_ != saved_state_; }
  /// Rises with every change, undo and redo included.
  std::uint64_t revision() const { return revision_; }

  /// An edit with no changes leaves no undo step.
  void commit(Edit edit);
  /// Makes the latest undo step part of the one before, as for letters typed in a row. A saved state is
  /// never swallowed.
  void merge_last_steps();
  bool can_undo() const { return !undo_.empty(); }
  bool can_redo() const { return !redo_.empty(); }
  std::string undo_label() const { return can_undo() ? undo_.back().edit.label : ""; }
  std::string redo_label() const { return can_redo() ? redo_.back().edit.label : ""; }
  void undo() { travel(undo_, redo_); }
  void redo() { travel(redo_, undo_); }

  /// Throws FileError, and then the project still counts as modified.
  void save_as(const std::filesystem::path& path);

  /// Becomes another project, with no history.
  void replace(Project project, std::filesystem::path path);

  const Tag* find_tag(std::string_view name) const;

  /// Carries the edit that would take the change back, which says where it happened and what was there.
  Signal<const Edit&> changed;

 private:
  struct Step {
    Edit edit;
    /// The state that applying the edit leads to.
    std::uint64_t state;
  };

  void travel(std::vector<Step>& from, std::vector<Step>& to);
  void perform(Edit edit, std::uint64_t state, std::vector<Step>& inverses);
  void index_tags();

  Project project_;
  std::filesystem::path path_;
  std::vector<Step> undo_;
  std::vector<Step> redo_;
  std::uint64_t revision_ = 0;
  std::uint64_t state_ = 0;
  std::uint64_t saved_state_ = 0;
  std::unordered_map<std::string, std::size_t> tag_index_;
};

}  // namespace stile
