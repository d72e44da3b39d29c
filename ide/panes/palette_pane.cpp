#include "ide/panes/palette_pane.hpp"

#include <wx/sizer.h>

#include <algorithm>
#include <set>

#include "common/text.hpp"
#include "editors/instruction_help.hpp"
#include "ide/widgets/look.hpp"
#include "runtime/blocks/catalogue.hpp"

namespace stile {

class PalettePane::Items final : public ListWindow {
 public:
  Items(wxWindow* parent, Shell& shell, EditorTabs& tabs)
      : ListWindow(parent, "palette", "No instruction matches."), shell_(shell), tabs_(tabs) {
    Bind(wxEVT_MOTION, [this](wxMouseEvent& event) {
      event.Skip();
      carry_to(event.GetPosition());
    });
    Bind(wxEVT_LEFT_UP, [this](wxMouseEvent& event) {
      if (HasCapture()) ReleaseMouse();
      const bool dragged = carry_to(event.GetPosition());
      carried_.clear();
      if (dragged) tabs_.current_drawing()->drop(ClientToScreen(event.GetPosition()));
    });
    Bind(wxEVT_MOUSE_CAPTURE_LOST, [this](wxMouseCaptureLostEvent&) {
      carried_.clear();
      if (DrawingPage* page = tabs_.current_drawing()) page->cancel_drag();
    });
    Bind(wxEVT_IDLE, [this](wxIdleEvent&) {
      const DrawingPage* page = tabs_.current_chart() ? tabs_.current_drawing() : nullptr;
      const std::string language = page ? page->help_topic() : "";
      if (std::exchange(chart_language_, language) != language) list();
    });
    for (const Block& block : catalogue()) {
      if (block.form != Block::Form::Contact && block.form != Block::Form::Coil && block.family != "Timers" &&
          block.family != "Counters")
        folded_.insert(block.family);
    }
    connection_ = shell.workbench.checked.connect([this] { list(); });
    list();
  }

  std::string selected_item() const { return selected_row() ? items_[*selected_row()] : ""; }

  void search(std::string_view text) {
    wanted_ = fold_case(trim(text));
    list();
    select_row(wanted_.empty() ? std::nullopt : std::optional<std::size_t>(0));
  }

  void insert_selected() {
    if (selected_row()) row_activated(*selected_row());
  }

 private:
  void list() {
    std::vector<ListRow> rows;
    items_.clear();
    const auto add = [&](const std::string& item, ListRow row) {
      if (!item.empty()) row.activate = [this, item] { insert(item); };
      rows.push_back(std::move(row));
      items_.push_back(item);
    };
    const auto matches = [&](const std::string& text) { return fold_case(text).find(wanted_) != std::string::npos; };
    if (!chart_language_.empty()) {
      for (const Command& command : shell_.commands.all()) {
        const std::string label = utf8(wxStripMenuCodes(wx_text(command.label)));
        const bool adds = command.menu == "Chart" &&
                          (command.group == 0 || (command.group == 1 && chart_language_ == grafcet_language));
        if (adds && matches(label)) add(command.name, {.text = label, .trailing = command.key, .icon = command.icon});
      }
      return set_rows(std::move(rows));
    }
    if (matches("Branch")) {
      add(std::string(branch_item), {.text = "Branch",
                                     .trailing = shell_.commands.key_of("branch"),
                                     .icon = "branch",
                                     .tip = "A parallel path round the selection"});
    }
    std::string family;
    const Names names(shell_.workbench.document(), std::nullopt);
    std::vector<const Block*> blocks;
    for (const auto* some : {&names.user_blocks(), &catalogue()}) {
      for (const Block& block : *some) blocks.push_back(&block);
    }
    // A search puts the instruction of that very name first.
    std::stable_partition(blocks.begin(), blocks.end(),
                          [&](const Block* block) { return same_name(block->name, wanted_); });
    for (const Block* each : blocks) {
      const Block& block = *each;
      if (wanted_.empty() && !block.listed) continue;
      if (wanted_.empty() && block.family != family) {
        family = block.family;
        add("", {.text = family, .expanded = !folded_.contains(family), .strong = true, .fold = [this, family] {
                   if (folded_.erase(family) == 0) folded_.insert(family);
                   list();
                 }});
      }
      if (wanted_.empty() ? folded_.contains(family) : !matches(block.name + " " + block.title + " " + block.family))
        continue;
      const bool symbol = block.form == Block::Form::Contact || block.form == Block::Form::Coil;
      add(block.name, {.text = block.name,
                       .detail = block.title,
                       .trailing = shell_.commands.key_of("insert-" + block.name),
                       .icon = symbol ? block.name : block.family,
                       .depth = wanted_.empty() ? 1 : 0,
                       .tip = block.help});
    }
    set_rows(std::move(rows));
  }

  /// Returns whether a drag is under way.
  bool carry_to(wxPoint point) {
    moved_ = moved_ || distance(to_scene(point), pressed_at_) > 4;
    if (carried_.empty() || !moved_ || !tabs_.current_drawing()) return false;
    tabs_.current_drawing()->carry(carried_, ClientToScreen(point));
    return true;
  }

  void insert(const std::string& item) {
    carried_.clear();
    shell_.commands.attempt([&] {
      if (tabs_.current_drawing()) return tabs_.current_drawing()->insert(item);
      const Names names(shell_.workbench.document(), std::nullopt);
      const Block* block = names.find_instruction(item).block;
      if (!tabs_.current_body() || !block || st_form(*block).empty()) fail("Open a ladder program to add this to.");
      tabs_.current_body()->paste(st_form(*block));
      tabs_.GetCurrentPage()->SetFocus();
    });
  }

  void row_pressed(std::size_t row, Point point) override {
    carried_ = items_[row];
    moved_ = false;
    if (!carried_.empty() && !HasCapture()) CaptureMouse();
    pressed_at_ = point + Point{0, row_rect(row).y};
    if (Pane* pane = tabs_.current_pane()) pane->finish_editing();
    ListWindow::row_pressed(row, point);
  }

  Shell& shell_;
  EditorTabs& tabs_;
  std::string wanted_;
  /// Of the current tab, if that is a chart. The list then has the chart's parts.
  std::string chart_language_;
  std::set<std::string> folded_;
  /// For each row, what it adds; empty for a family.
  std::vector<std::string> items_;
  std::string carried_;
  Point pressed_at_;
  bool moved_ = false;
  Connection connection_;
};

std::string PalettePane::help_topic() const { return items_->selected_item(); }

PalettePane::PalettePane(wxWindow* parent, Shell& shell, EditorTabs& tabs)
    : wxPanel(parent), search_(new wxSearchCtrl(this, wxID_ANY)), items_(new Items(this, shell, tabs)) {
  SetBackgroundColour(colour(Ink::Paper));
  search_->SetDescriptiveText("Search instructions");
  search_->Bind(wxEVT_TEXT, [this](wxCommandEvent&) { items_->search(utf8(search_->GetValue())); });
  search_->Bind(wxEVT_SEARCH, [this](wxCommandEvent&) { items_->insert_selected(); });
  auto* column = new wxBoxSizer(wxVERTICAL);
  column->Add(search_, wxSizerFlags().Expand().Border(wxALL, FromDIP(6)));
  column->Add(items_, wxSizerFlags(1).Expand());
  SetSizer(column);
}

}  // namespace stile
