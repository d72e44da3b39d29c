// Import and export, of projects and of tags.
#include "common/files.hpp"
#include "common/text.hpp"
#include "ide/dialogs/dialogs.hpp"
#include "ide/dialogs/import_dialogs.hpp"
#include "ide/dialogs/progress_dialog.hpp"
#include "ide/main_frame.hpp"
#include "ide/pages/tag_page.hpp"
#include "ide/widgets/look.hpp"

namespace stile {

void MainFrame::add_interchange_commands() {
  Document& document = workbench_.document();
  const auto show_remarks = [this](const std::string& title, const std::string& summary,
                                   const std::vector<Remark>& remarks) {
    show_report(*this, title, summary, remarks, [this](const std::string& name) {
      if (const std::optional<std::size_t> index = find_named(workbench_.project().programs, name))
        shell_.show({.program = static_cast<std::uint32_t>(*index)});
    });
  };

  const auto import = [this] {
    const std::filesystem::path file =
        ask_file(*this, "Import a project", "PLCopen XML and IEC text|*.xml;*.XML;*.st;*.ST;*.il;*.txt|All files|*");
    if (MainFrame* const window = file.empty() ? nullptr : files_.import(file)) window->commands().run("import-report");
  };
  const auto show_import = [this, show_remarks] {
    show_remarks("Import of " + files_.imported_from, summary_of(*files_.imported) + ".", files_.imported->remarks);
  };
  const auto export_xml = [this, &document, show_remarks] {
    const auto exported = with_progress<Exported>(
        *this, "Exporting", [project = document.project()](Progress&) { return export_project(project); });
    if (!exported || !save_export(document.project().settings.name + ".xml", exported->xml)) return;
    workbench_.noticed.emit(Workbench::Tone::News, "Exported as PLCopen XML.");
    if (!exported->remarks.empty())
      show_remarks("Export", "Stile reads all of it back. In other tools, these parts need attention.",
                   exported->remarks);
  };
  // The tags of the table that is open, or else the global ones.
  const auto owner = [this] {
    const auto* const page = dynamic_cast<TagPage*>(tabs_->GetCurrentPage());
    return page ? page->program() : std::nullopt;
  };
  const auto import_tags = [this, &document, owner] {
    const std::filesystem::path file = ask_file(*this, "Import tags", csv_files);
    if (!file.empty())
      preview_tags(*this, workbench_,
                   read_tag_table(document.project(), owner(), read_file(file), file.filename().string()));
  };
  commands_.add({"import", "File", 3, "&Import PLCopen or ST...", "Ctrl+Alt+O", import});
  commands_.add({"import-report", "File", 3, "Report o&f the import", "", show_import,
                 [this] { return files_.imported.has_value(); }});
  commands_.add({"export", "File", 3, "&Export PLCopen...", "", export_xml});
  commands_.add({"import-tags", "File", 3, "Import &tags...", "", import_tags});
  commands_.add({"export-tags", "File", 3, "E&xport tags...", "", [this, &document, owner] {
                   save_export("tags.csv", tags_table(document.project().tags_of(owner())));
                 }});
}

bool MainFrame::save_export(const std::string& proposal, const std::string& text) {
  const bool is_table = proposal.ends_with(".csv");
  const char* const types = is_table                     ? csv_files
                            : proposal.ends_with(".xml") ? "PLCopen XML (*.xml)|*.xml"
                                                         : group_files;
  const std::filesystem::path file = ask_file(*this, "Save", types, wx_text(proposal));
  std::error_code missing;
  if (std::filesystem::equivalent(file, workbench_.document().path(), missing))
    fail("That is the open project. Give it another name.");
  // Without the mark, spreadsheets read UTF-8 as their own code page.
  const bool needs_mark =
      is_table && std::any_of(text.begin(), text.end(), [](char c) { return static_cast<unsigned char>(c) >= 0x80; });
  if (!file.empty()) write_file_atomically(file, needs_mark ? "\xEF\xBB\xBF" + text : text);
  return !file.empty();
}

}  // namespace stile
