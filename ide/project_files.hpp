#pragma once

#include <wx/timer.h>

#include "interchange/interchange.hpp"
#include "workbench/autosave.hpp"
#include "workbench/disk_copy.hpp"
#include "workbench/workbench.hpp"

class wxMenu;

namespace stile {

class MainFrame;

/// The latest first.
std::vector<std::filesystem::path> recent_files();

/// A window's file: opening and saving it, the copy of its unsaved work, and the questions that keep work from being
/// lost.
///
/// A project opens in a window of its own, unless this one holds nothing that could be missed.
class ProjectFiles {
 public:
  ProjectFiles(MainFrame& frame, Workbench& workbench);
  ~ProjectFiles();
  ProjectFiles(const ProjectFiles&) = delete;
  ProjectFiles& operator=(const ProjectFiles&) = delete;

  /// For the File menu, which then owns it.
  wxMenu* make_recent_menu();

  /// These return the window that has the project. A file that cannot be read gets a message, and null.
  MainFrame& start_with(Project project);
  MainFrame* open(const std::filesystem::path& path);
  /// Another tool's file becomes a project that has not been saved.
  MainFrame* import(const std::filesystem::path& path);
  void choose_and_open();
  /// Asks about each copy of unsaved work that a crash has left.
  void offer_recovery();
  /// Puts another project into this very window, once the user has let the present one go.
  bool replace_with(Project project);

  /// These return whether the project was saved.
  bool save();
  bool save_as();
  /// Goes back to the file as it is now, asking first if there are changes.
  void reload();
  /// Asks about unsaved work. False if the user wants to go on with this project.
  bool may_close();
  /// The window is going, with the user's word or without it.
  void close(bool keep_unsaved_work);
  /// Throws Error.
  void keep_unsaved_work() { autosave_.write_now(disk_.digest()); }

  DiskCopy::State disk_state() const { return disk_state_; }
  void ignore_disk_change();

  /// "Conveyor.stile", or the project's name until it has a file.
  wxString display_name() const;

  /// Set while the project is one that has just been imported.
  std::optional<Imported> imported;
  std::string imported_from;
  Signal<> disk_changed;

 private:
  MainFrame& free_window();
  void take(Project project, const std::filesystem::path& path, std::string digest);
  bool write(const std::filesystem::path& path);
  void look_at_disk(bool to_be_sure);
  void report(const std::string& summary, const Error& error) const;

  MainFrame& frame_;
  Workbench& workbench_;
  wxMenu* recent_menu_ = nullptr;
  Autosave autosave_;
  DiskCopy disk_;
  DiskCopy::State disk_state_ = DiskCopy::State::Same;
  wxTimer timer_;
};

}  // namespace stile
