#include "ide/project_files.hpp"

#include <wx/config.h>
#include <wx/filedlg.h>
#include <wx/filehistory.h>
#include <wx/filename.h>
#include <wx/menu.h>
#include <wx/msgdlg.h>

#include "common/bytes.hpp"
#include "common/files.hpp"
#include "ide/dialogs/dialogs.hpp"
#include "ide/dialogs/form.hpp"
#include "ide/dialogs/progress_dialog.hpp"
#include "ide/main_frame.hpp"
#include "ide/settings.hpp"
#include "ide/widgets/look.hpp"
#include "project/project_file.hpp"
#include "project/templates.hpp"
#include "workbench/project_edits.hpp"

namespace stile {
namespace {

using Tone = Workbench::Tone;

/// All windows share it. It is never destroyed, because the toolkit has shut down by then.
wxFileHistory& history() {
  static wxFileHistory& files = []() -> wxFileHistory& {
    static auto* const made = new wxFileHistory();
    made->Load(*wxConfigBase::Get());
    made->SetMenuPathStyle(wxFH_PATH_SHOW_ALWAYS);
    return *made;
  }();
  return files;
}

void remember(const std::filesystem::path& path) {
  history().AddFileToHistory(wx_path(path));
  history().Save(*wxConfigBase::Get());
  wxConfigBase::Get()->Flush();
}

MainFrame* window_with(const std::filesystem::path& path) {
  std::error_code missing;
  for (MainFrame* const window : MainFrame::all()) {
    if (std::filesystem::equivalent(window->workbench().document().path(), path, missing)) return window;
  }
  return nullptr;
}

/// With the SHA-256 of its file. Nothing if the user cancels.
std::optional<std::pair<Project, std::string>> read_project(wxWindow& parent, const std::filesystem::path& path) {
  return with_progress<std::pair<Project, std::string>>(parent, "Opening the project", [path](Progress&) {
    const std::string bytes = read_file(path);
    return std::pair(parse_project(bytes, path.string()), sha256(bytes));
  });
}

}  // namespace

std::vector<std::filesystem::path> recent_files() {
  std::vector<std::filesystem::path> paths;
  for (std::size_t index = 0; index < history().GetCount(); ++index)
    paths.push_back(file_path(history().GetHistoryFile(index)));
  return paths;
}

ProjectFiles::ProjectFiles(MainFrame& frame, Workbench& workbench)
    : frame_(frame), workbench_(workbench), autosave_(workbench.document(), recovery_folder()) {
  frame.Bind(
      wxEVT_MENU, [this](wxCommandEvent& event) { open(recent_files().at(event.GetId() - wxID_FILE1)); }, wxID_FILE1,
      wxID_FILE9);
  timer_.Bind(wxEVT_TIMER, [this](wxTimerEvent&) {
    look_at_disk(false);
    try {
      autosave_.tick(disk_.digest());
    } catch (const Error& error) {
      workbench_.noticed.emit(Tone::Trouble,
                              fmt::format("Unsaved work is not being kept against a crash: {}", error.what()));
    }
  });
  timer_.Start(1000);
}

ProjectFiles::~ProjectFiles() {
  if (recent_menu_) history().RemoveMenu(recent_menu_);
}

wxMenu* ProjectFiles::make_recent_menu() {
  history().UseMenu(recent_menu_ = new wxMenu());
  history().AddFilesToMenu(recent_menu_);
  return recent_menu_;
}

wxString ProjectFiles::display_name() const {
  const std::filesystem::path& path = workbench_.document().path();
  return path.empty() ? wx_text(workbench_.project().settings.name) : wx_path(path.filename());
}

void ProjectFiles::report(const std::string& summary, const Error& error) const {
  wxMessageDialog dialog(&frame_, wx_tr(summary), "Stile", wxOK | wxICON_ERROR);
  dialog.SetOKLabel(wx_tr("&Close"));
  const wxString cause = wx_tr(error.what());
  dialog.SetExtendedMessage(cause.empty() ? wxString::From8BitData(error.what()) : cause);
  dialog.ShowModal();
}

MainFrame& ProjectFiles::free_window() {
  const Document& document = workbench_.document();
  const bool is_dispensable =
      document.path().empty() && !document.modified() && !imported && workbench_.target().is_simulator();
  if (is_dispensable) return frame_;
  auto* window = new MainFrame(Project());
  window->Show();
  return *window;
}

void ProjectFiles::take(Project project, const std::filesystem::path& path, std::string digest) {
  if (!workbench_.document().path().empty()) remember_tabs(workbench_.document().path(), frame_.tabs().describe_all());
  autosave_.discard();
  imported.reset();
  disk_ = DiskCopy(path, std::move(digest));
  workbench_.replace(std::move(project), path);
  look_at_disk(false);
  if (!path.empty()) remember(path);
}

MainFrame& ProjectFiles::start_with(Project project) {
  MainFrame& window = free_window();
  window.files().take(std::move(project), {}, "");
  return window;
}

bool ProjectFiles::replace_with(Project project) {
  const bool may = may_close();
  if (may) take(std::move(project), {}, "");
  return may;
}

void ProjectFiles::choose_and_open() {
  wxFileDialog dialog(&frame_, wx_tr("Open project"), wx_path(workbench_.document().path().parent_path()), "",
                      wx_tr(project_files), wxFD_OPEN | wxFD_FILE_MUST_EXIST);
  if (dialog.ShowModal() == wxID_OK) open(file_path(dialog.GetPath()));
}

MainFrame* ProjectFiles::open(const std::filesystem::path& path) try {
  if (MainFrame* const window = window_with(path)) {
    window->Raise();
    return window;
  }
  auto read = read_project(frame_, path);
  if (!read) return nullptr;
  MainFrame& window = free_window();
  window.files().take(std::move(read->first), std::filesystem::absolute(path).lexically_normal(),
                      std::move(read->second));
  return &window;
} catch (const Error& error) {
  report("The project could not be opened.", error);
  return nullptr;
}

MainFrame* ProjectFiles::import(const std::filesystem::path& path) try {
  std::optional<Imported> read = with_progress<Imported>(
      frame_, "Importing", [path](Progress&) { return import_project(read_file(path), path.string()); });
  if (!read) return nullptr;
  MainFrame& window = start_with(read->project);
  window.files().imported = std::move(read);
  window.files().imported_from = utf8(wx_path(path.filename()));
  return &window;
} catch (const Error& error) {
  report("The file could not be imported.", error);
  return nullptr;
}

void ProjectFiles::offer_recovery() {
  for (WorkCopy& copy : abandoned_work(recovery_folder())) {
    try {
      auto [saved, edit] = recover(copy);
      const std::string name =
          copy.original.empty() ? std::get<ProjectSettings>(edit.changes.front()).name : utf8(wx_path(copy.original));
      const std::string time =
          utf8(wxFileName(wx_path(copy.project_file())).GetModificationTime().FormatISOCombined(' '));
      wxMessageDialog dialog(&frame_, wx_tr("Recover the unsaved work on " + name + "?"), wx_tr("Recovery"),
                             wxYES_NO | wxCANCEL | wxICON_WARNING);
      dialog.SetExtendedMessage(wx_tr("Stile ended before it was saved, and has a copy from " + time +
                                      ". The project's own file stays as it is until you save."));
      dialog.SetYesNoCancelLabels(wx_tr("&Recover"), wx_tr("&Discard it"), wx_tr("Ask &next time"));
      const int answer = dialog.ShowModal();
      if (answer == wxID_NO) copy.discard();
      if (answer != wxID_YES) continue;
      MainFrame& window = free_window();
      // Two windows must not save to one file.
      const bool is_open = window_with(copy.original) != nullptr;
      window.files().take(std::move(saved), is_open ? "" : copy.original, is_open ? "" : copy.original_digest);
      window.workbench().document().commit(std::move(edit));
      window.files().autosave_.adopt(std::move(copy));
      window.show_remembered_tabs();
    } catch (const Error& error) {
      report("Unsaved work could not be recovered. Its copy has been kept.", error);
    }
  }
}

void ProjectFiles::look_at_disk(bool to_be_sure) {
  if (const DiskCopy::State now = disk_.check(to_be_sure); std::exchange(disk_state_, now) != now) disk_changed.emit();
}

void ProjectFiles::ignore_disk_change() {
  disk_.accept();
  Document& document = workbench_.document();
  // The project is now unsaved work, though nobody has changed it here.
  if (!document.modified()) document.commit({"Keep this version", {document.project().settings}});
  look_at_disk(false);
}

void ProjectFiles::reload() try {
  const std::filesystem::path path = workbench_.document().path();
  if (workbench_.document().modified() && !confirm(frame_, "&Reload", "Go back to the file as it is on the disk?",
                                                   "The changes that you have not saved are lost."))
    return;
  if (auto read = read_project(frame_, path)) take(std::move(read->first), path, std::move(read->second));
} catch (const Error& error) {
  report("The project could not be opened.", error);
}

bool ProjectFiles::write(const std::filesystem::path& path) {
  try {
    if (const MainFrame* const other = window_with(path); other && other != &frame_)
      fail("{} is open in another window.", path.string());
    Document& document = workbench_.document();
    const std::string stem = utf8(wx_path(path.stem()));
    if (document.path().empty() && document.project().settings.name == tr("Untitled") && !stem.empty())
      set_project_setting(document, &ProjectSettings::name, stem);
    document.save_as(path);
  } catch (const Error& error) {
    report("The project was not saved. Your changes are still here.", error);
    return false;
  }
  autosave_.discard();
  disk_ = DiskCopy(path, sha256(project_xml(workbench_.project())));
  look_at_disk(false);
  remember(path);
  workbench_.noticed.emit(Tone::News, "Saved " + utf8(wx_path(path)));
  return true;
}

bool ProjectFiles::save() {
  const std::filesystem::path path = workbench_.document().path();
  if (path.empty()) return save_as();
  look_at_disk(true);
  const bool may = disk_state_ != DiskCopy::State::Changed ||
                   confirm(frame_, "&Overwrite", utf8(display_name()) + " has changed on the disk. Save over it?",
                           "Those changes are lost. File > Compare with the saved file shows what they are.");
  return may && write(path);
}

bool ProjectFiles::save_as() {
  const std::filesystem::path& current = workbench_.document().path();
  wxFileDialog dialog(&frame_, wx_tr("Save project"), wx_path(current.parent_path()),
                      current.empty() ? display_name() + ".stile" : display_name(), wx_tr(project_files),
                      wxFD_SAVE | wxFD_OVERWRITE_PROMPT);
  if (dialog.ShowModal() != wxID_OK) return false;
  std::filesystem::path path = file_path(dialog.GetPath());
  if (path.has_extension()) return write(path);
  // The dialog has not asked about this name.
  path += ".stile";
  const bool wanted = !std::filesystem::exists(path) ||
                      wxMessageBox(wx_tr(utf8(wx_path(path.filename())) + " already exists. Replace it?"), "Stile",
                                   wxYES_NO | wxNO_DEFAULT | wxICON_WARNING, &frame_) == wxYES;
  return wanted && write(path);
}

bool ProjectFiles::may_close() {
  look_at_disk(true);
  // Where the file has gone, this window has the only copy.
  if (!workbench_.document().modified() && disk_state_ != DiskCopy::State::Gone) return true;
  wxMessageDialog dialog(&frame_, wx_tr("Save the changes to " + utf8(display_name()) + "?"), wx_tr("Unsaved changes"),
                         wxYES_NO | wxCANCEL | wxICON_WARNING);
  dialog.SetExtendedMessage(wx_tr("They are lost if you do not save them."));
  dialog.SetYesNoLabels(wx_tr("&Save"), wx_tr("&Don't save"));
  const int answer = dialog.ShowModal();
  return answer == wxID_NO || (answer == wxID_YES && save());
}

void ProjectFiles::close(bool keep_unsaved_work) {
  timer_.Stop();
  if (!workbench_.document().path().empty()) remember_tabs(workbench_.document().path(), frame_.tabs().describe_all());
  keep_unsaved_work ? this->keep_unsaved_work() : autosave_.discard();
}

}  // namespace stile
