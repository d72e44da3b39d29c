// The File menu, but for import and export.

#include "ide/dialogs/dialogs.hpp"
#include "ide/dialogs/progress_dialog.hpp"
#include "ide/main_frame.hpp"
#include "ide/pages/reports/comparison_page.hpp"
#include "ide/pages/reports/print_page.hpp"
#include "ide/printing.hpp"
#include "ide/widgets/look.hpp"
#include "project/templates.hpp"

namespace stile {

void MainFrame::compare_with(const std::filesystem::path& file, const std::string& name) {
  auto other = with_progress<SideBySide::Version>(*this, "Opening the project",
                                                  [file, name](Progress&) { return version_in(file, name); });
  if (other) tabs_->show_comparison().compare_with(std::move(*other));
}

void MainFrame::add_file_commands() {
  const Document& document = workbench_.document();
  const auto has_file = [this, &document] {
    return !document.path().empty() && files_.disk_state() != DiskCopy::State::Gone;
  };
  const auto create = [this] {
    if (std::optional<Project> project = ask_new_project(*this)) files_.start_with(std::move(*project));
  };
  const auto compare = [this] {
    if (const std::filesystem::path file = ask_file(*this, "Open the other project", project_files); !file.empty())
      compare_with(file, utf8(wx_path(file)));
  };
  const auto as_pdf = [this] {
    const std::shared_ptr<const Printout> printout = tabs_->show_print_preview().printout();
    if (const auto news = printout ? save_pdf(*this, workbench_.project(), printout) : std::nullopt)
      workbench_.noticed.emit(Workbench::Tone::News, *news);
  };
  const auto print = [this] {
    if (const std::shared_ptr<const Printout> printout = tabs_->show_print_preview().printout())
      send_to_printer(*this, *printout);
  };
  const auto close = [this] {
    if (all().size() > 1) return void(Close());
    if (files_.replace_with(blank_project())) tabs_->show_start_page(files_);
  };
  const auto quit = [] {
    for (MainFrame* const window : all()) {
      if (!window->Close()) return;
    }
  };
  commands_.add({"new", "File", 0, "&New...", "Ctrl+N", create, {}, "new"});
  commands_.add({"open", "File", 0, "&Open...", "Ctrl+O", [this] { files_.choose_and_open(); }, {}, "open"});
  commands_.add({"new-empty", "File", 0, "New empt&y project", "", [this] { files_.start_with(blank_project()); }});
  commands_.add({"save", "File", 1, "&Save", "Ctrl+S", [this] { files_.save(); }, {}, "save"});
  commands_.add({"save-as", "File", 1, "Save &as...", "Ctrl+Shift+S", [this] { files_.save_as(); }});
  commands_.add({"reload", "File", 1, "Re&load", "", [this] { files_.reload(); }, has_file});
  commands_.add({"keep-version", "File", 1, "&Keep this version", "", [this] { files_.ignore_disk_change(); },
                 [this] { return files_.disk_state() != DiskCopy::State::Same; }});
  commands_.add({"compare-saved", "File", 2, "Co&mpare with the saved file", "",
                 [this, &document] { compare_with(document.path(), tr("On the disk")); }, has_file});
  commands_.add({"compare", "File", 2, "Compare &with another project...", "", compare});
  add_interchange_commands();
  commands_.add({"print-preview", "File", 4, "Print pre&view", "Ctrl+P", [this] { tabs_->show_print_preview(); }});
  commands_.add({"save-pdf", "File", 4, "Save as P&DF...", "", as_pdf});
  commands_.add({"print", "File", 4, "&Print...", "", print});
  commands_.add({"close-tab", "File", 5, "&Close tab", "Ctrl+W", [this] { tabs_->close_current(); },
                 [this] { return tabs_->GetPageCount() > 0; }});
  commands_.add({"close-project", "File", 5, "Close pro&ject", "Ctrl+Shift+W", close});
  commands_.add({"quit", "File", 5, "&Quit", "Ctrl+Q", quit});
}

}  // namespace stile
