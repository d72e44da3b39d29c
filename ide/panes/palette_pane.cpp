#include "ide/panes/palette_pane.hpp"

#include <wx/sizer.h>

#include <algorithm>
#include <set>

#include "common/text.hpp"
#include "editors/instruction_help.hpp"
#include "editors/screen/panel_edits.hpp"
#include "ide/pages/logic/diagram_page.hpp"
#include "ide/pages/screens/screen_page.hpp"
#include "ide/widgets/look.hpp"
#include "runtime/blocks/catalogue.hpp"
#include "runtime/screens/catalogue.hpp"

namespace stile {

class PalettePane::Items final : public ListWindow {
 public:
  Items(wxWindow* parent, Shell& shell, EditorTabs& tabs)
      : ListWindow(parent, "palette", "Nothing matches."), shell_(shell), tabs_(tabs) {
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
      const std::string language = tabs_.current_chart()     ? tabs_.current_drawing()->help_topic()
                                   : tabs_.current_diagram() ? std::string(fbd_language)
                                                             : "";
      const bool for_screen = tabs_.current_screen() != nullptr;
      if (language == drawn_language_ && for_screen == for_screen_) return;
      drawn_language_ = language;
      for_screen_ = for_screen;
      list();
    });
    for (const Block& block : catalogue()) {
      if (block.form != Block::Form::Contact && block.form != Block::Form::Coil && block.family != "Timers" &&
          block.family != "Counters")
        folded_.insert(block.family);
    }
    connection_ = shell.workbench.checked.connect([this] { list(); });
    list();
  }

  std::string selected_item() const {
    const std::string item = selected_row() ? items_[*selected_row()] : "";
    return for_screen_ && !item.empty() ? "panel " + ScreenItem::from(item).name : item;
  }

  void search(std::string_view text) {
    wanted_ = fold_case(trim(text));
    list();
    select_row(wanted_.empty() ? std::nullopt : std::optional<std::size_t>(0));
  }

  void insert_selected() {
    if (selected_row()) row_activated(*selected_row());
  }

 private:
  struct ScreenOffer {
    std::string family;
    ScreenItem item;
    ListRow row;
  };

  std::vector<ScreenOffer> screen_offers() const {
    using Kind = ScreenItem::Kind;
    const Project& project = shell_.workbench.project();
    const ScreenPage* page = tabs_.current_screen();
    const bool text_only = page && tabs_.current_screen()->tool().art().display().kind == Display::Kind::Text;
    std::vector<ScreenOffer> offers;
    for (const Tag& tag : project.tags)
      offers.push_back(
          {"Tags", {Kind::Tag, tag.name}, {.text = tag.name, .detail = tag.type, .icon = "tags", .tip = tag.comment}});
    for (const std::uint32_t index : panel_items(project, "faceplate")) {
      const std::string& name = project.panel.children[index].get("name");
      offers.push_back({"Faceplates", {Kind::Faceplate, name}, {.text = name, .icon = "faceplate"}});
    }
    shell_.commands.attempt([&] {
      for (const Piece& piece : text_only ? std::vector<Piece>() : screen_library())
        offers.push_back({"Library", {Kind::Library, piece.name}, {.text = piece.name, .icon = "screen-group"}});
    });
    for (const PanelKind& kind : panel_kinds()) {
      const std::string name(kind.name);
      if (kind.draw && (!text_only || kind.as_text))
        offers.push_back({std::string(kind.family),
                          {Kind::Object, name},
                          {.text = tr(kind.title), .icon = name, .tip = tr(kind.help)}});
    }
    return offers;
  }

  ListRow family_row(const std::string& family) {
    return {.text = tr(family), .expanded = !folded_.contains(family), .strong = true, .fold = [this, family] {
              if (folded_.erase(family) == 0) folded_.insert(family);
              list();
            }};
  }

  void list() {
    std::vector<ListRow> rows;
    items_.clear();
    const auto add = [&](const std::string& item, ListRow row) {
      if (!item.empty()) row.activate = [this, item] { insert(item); };
      rows.push_back(std::move(row));
      items_.push_back(item);
    };
    const auto matches = [&](const std::string& text) { return fold_case(text).find(wanted_) != std::string::npos; };
    if (for_screen_) {
      std::string family;
      std::vector<ScreenOffer> offers = screen_offers();
      std::stable_partition(offers.begin(), offers.end(), [&](const ScreenOffer& offer) {
        return offer.item.kind == ScreenItem::Kind::Object && same_name(offer.row.text, wanted_);
      });
      for (ScreenOffer& offer : offers) {
        if (wanted_.empty() && offer.family != family) add("", family_row(family = offer.family));
        offer.row.depth = wanted_.empty() ? 1 : 0;
        if (wanted_.empty() ? !folded_.contains(family) : matches(offer.row.text))
          add(offer.item.text(), std::move(offer.row));
      }
      return set_rows(std::move(rows));
    }
    const bool for_diagram = drawn_language_ == fbd_language;
    if (!drawn_language_.empty() && !for_diagram) {
      for (const Command& command : shell_.commands.all()) {
        const std::string label = plain_label(command.label);
        const bool adds = command.menu == "Chart" &&
                          (command.group == 0 || (command.group == 1 && drawn_language_ == grafcet_language));
        if (adds && matches(label)) add(command.name, {.text = label, .trailing = command.key, .icon = command.icon});
      }
      return set_rows(std::move(rows));
    }
    if (for_diagram && matches("Tag or value"))
      add(std::string(DiagramPage::value_item),
          {.text = tr("Tag or value"), .trailing = shell_.commands.key_of("diagram-value"), .icon = "diagram-value"});
    if (for_diagram && matches("Note"))
      add(std::string(DiagramPage::note_item),
          {.text = tr("Note"), .trailing = shell_.commands.key_of("diagram-note"), .icon = "diagram-note"});
    if (!for_diagram && matches("Branch")) {
      add(std::string(branch_item), {.text = tr("Branch"),
                                     .trailing = shell_.commands.key_of("branch"),
                                     .icon = "branch",
                                     .tip = tr("A parallel path round the selection")});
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
      if ((wanted_.empty() && !block.listed) || (for_diagram && !fits_diagram(block))) continue;
      if (wanted_.empty() && block.family != family) add("", family_row(family = block.family));
      if (wanted_.empty() ? folded_.contains(family)
                          : !matches(block.name + " " + tr(block.title) + " " + tr(block.family)))
        continue;
      const bool symbol = block.form == Block::Form::Contact || block.form == Block::Form::Coil;
      add(block.name, {.text = block.name,
                       .detail = tr(block.title),
                       .trailing = for_diagram ? "" : shell_.commands.key_of("insert-" + block.name),
                       .icon = symbol ? block.name : block.family,
                       .depth = wanted_.empty() ? 1 : 0,
                       .tip = tr(block.help)});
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
    if (ScreenPage* page = for_screen_ && !carried_.empty() ? tabs_.current_screen() : nullptr)
      page->arm(ScreenItem::from(carried_).kind == ScreenItem::Kind::Object ? ScreenItem::from(carried_).name : "");
    moved_ = false;
    if (!carried_.empty() && !HasCapture()) CaptureMouse();
    pressed_at_ = point + Point{0, row_rect(row).y};
    if (Pane* pane = tabs_.current_pane()) pane->finish_editing();
    ListWindow::row_pressed(row, point);
  }

  Shell& shell_;
  EditorTabs& tabs_;
  std::string wanted_;
  /// Of the current tab, if that is a chart or a diagram. The list then has what those can hold.
  std::string drawn_language_;
  bool for_screen_ = false;
  std::set<std::string> folded_{"Tags", "Faceplates", "Library"};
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
  set_ground_of(*this, Ink::Paper);
  search_->SetDescriptiveText(wx_tr("Search"));
  search_->Bind(wxEVT_TEXT, [this](wxCommandEvent&) { items_->search(utf8(search_->GetValue())); });
  search_->Bind(wxEVT_SEARCH, [this](wxCommandEvent&) {
    items_->insert_selected();
    search_->Clear();
  });
  auto* column = new wxBoxSizer(wxVERTICAL);
  column->Add(search_, wxSizerFlags().Expand().Border(wxALL, FromDIP(6)));
  column->Add(items_, wxSizerFlags(1).Expand());
  SetSizer(column);
}

}  // namespace stile
