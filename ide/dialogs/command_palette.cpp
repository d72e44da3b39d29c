#include "ide/dialogs/command_palette.hpp"

#include <wx/dialog.h>
#include <wx/sizer.h>
#include <wx/textctrl.h>

#include "common/text.hpp"
#include "ide/pages/editor_tabs.hpp"
#include "ide/widgets/list_window.hpp"
#include "ide/widgets/look.hpp"

namespace stile {
namespace {

std::vector<ListRow> everything_in(Shell& shell) {
  std::vector<ListRow> rows;
  for (const Command& command : shell.commands.all()) {
    if (command.name == "palette" || (command.enabled && !command.enabled())) continue;
    rows.push_back({.text = plain_label(command.current_label ? command.current_label() : command.label),
                    .detail = shell.commands.menu_title(command),
                    .trailing = command.key,
                    .icon = command.checked && command.checked() ? "passed" : "collapsed",
                    .icon_ink = Ink::Dim,
                    .activate = [&shell, name = command.name] { shell.commands.run(name); }});
  }
  const auto place = [&](const std::string& name, const std::string& kind, std::string_view icon_name,
                         const Place& where) {
    rows.push_back({.text = name, .detail = kind, .icon = std::string(icon_name), .activate = [&shell, where] {
                      shell.show(where);
                    }});
  };
  const Project& project = shell.workbench.project();
  for (std::uint32_t index = 0; index < project.programs.size(); ++index)
    place(project.programs[index].name, tr(info(project.programs[index].kind).noun), icon_of(project.programs[index]),
          {.program = index});
  for (std::uint32_t index = 0; index < project.panel.children.size(); ++index) {
    const PanelNode& item = project.panel.children[index];
    if (is_page(item.kind) || item.kind == "alarm")
      place(item.get("name"), tr(item.kind), item.kind, {.panel = PanelPath{index}});
  }
  for (std::uint32_t index = 0; index < project.connections.children.size(); ++index) {
    const PanelNode& part = project.connections.children[index];
    if (part.kind == "device") place(part.get("name"), tr("device"), "device", {.connection = PanelPath{index, 0}});
  }
  for (std::uint32_t index = 0; index < project.tags.size(); ++index) {
    const Tag& tag = project.tags[index];
    place(tag.name, join({tag.type, tag.address, excerpt(tag.comment)}, "  "), "tags", {.tag = index});
  }
  return rows;
}

/// Lower is better; nothing unless every word is there.
std::optional<int> rank_of(const ListRow& row, const std::string& wanted) {
  const std::string text = fold_case(row.text), all = text + " " + fold_case(row.detail);
  const std::vector<std::string> words = split(wanted, ' ');
  const auto has_all = [&](const std::string& within) {
    return std::all_of(words.begin(), words.end(),
                       [&](const std::string& word) { return within.find(word) != std::string::npos; });
  };
  if (!has_all(all)) return std::nullopt;
  return text == wanted || text == wanted + "..."       ? 0
         : text.starts_with(wanted)                     ? 1
         : text.find(" " + wanted) != std::string::npos ? 2
         : has_all(text)                                ? 3
                                                        : 4;
}

class Palette final : public wxDialog {
 public:
  Palette(wxWindow& parent, std::vector<ListRow> rows)
      : wxDialog(&parent, wxID_ANY, wx_tr("Command palette")),
        rows_(std::move(rows)),
        box_(new wxTextCtrl(this, wxID_ANY)),
        list_(new Matches(this)) {
    box_->SetHint(wx_tr("A command, a program, a screen or a tag"));
    box_->Bind(wxEVT_TEXT, [this](wxCommandEvent&) { list(); });
    Bind(wxEVT_CHAR_HOOK, &Palette::on_key, this);
    list_->SetMinSize(FromDIP(wxSize(600, 24 * 14)));
    auto* column = new wxBoxSizer(wxVERTICAL);
    column->Add(box_, wxSizerFlags().Expand().Border(wxALL, FromDIP(8)));
    column->Add(list_, wxSizerFlags(1).Expand());
    SetSizerAndFit(column);
    Move(parent.GetScreenPosition() + wxPoint((parent.GetSize().x - GetSize().x) / 2, FromDIP(90)));
    box_->SetFocus();
    list();
  }

  std::function<void()> chosen;

 private:
  class Matches final : public ListWindow {
   public:
    explicit Matches(wxWindow* parent) : ListWindow(parent, "matches", "Nothing matches.") {}
    bool AcceptsFocus() const override { return false; }
    using ListWindow::row_activated;

   private:
    void row_pressed(std::size_t row, Point /*point*/) override { row_activated(row); }
  };

  void list() {
    constexpr std::size_t most = 400;
    const std::string wanted = fold_case(trim(utf8(box_->GetValue())));
    std::vector<std::pair<int, const ListRow*>> ranked;
    for (const ListRow& row : rows_) {
      if (const std::optional<int> rank = rank_of(row, wanted)) ranked.emplace_back(*rank, &row);
    }
    std::sort(ranked.begin(), ranked.end());
    std::vector<ListRow> shown;
    for (const auto& [rank, row] : std::span(ranked).first(std::min(ranked.size(), most))) {
      shown.emplace_back(*row).activate = [this, action = row->activate] {
        chosen = action;
        if (IsModal()) EndModal(wxID_OK);
      };
    }
    list_->set_rows(std::move(shown));
    list_->select_row(0);
  }

  void on_key(wxKeyEvent& event) {
    const int key = event.GetKeyCode();
    const std::size_t count = list_->row_count(), row = list_->selected_row().value_or(0);
    if (key == WXK_ESCAPE) return EndModal(wxID_CANCEL);
    if (count > 0 && (key == WXK_RETURN || key == WXK_NUMPAD_ENTER)) return list_->row_activated(row);
    if (count == 0 || (key != WXK_DOWN && key != WXK_UP)) return event.Skip();
    list_->select_row((row + (key == WXK_DOWN ? 1 : count - 1)) % count);
  }

  std::vector<ListRow> rows_;
  wxTextCtrl* box_;
  Matches* list_;
};

}  // namespace

void run_command_palette(wxWindow& parent, Shell& shell) {
  Palette palette(parent, everything_in(shell));
  // Later, once the focus is back where the command is to act.
  if (palette.ShowModal() == wxID_OK) parent.CallAfter(palette.chosen);
}

}  // namespace stile
