#include "ide/panes/watch_pane.hpp"

#include "common/error.hpp"
#include "common/text.hpp"
#include "editors/names.hpp"
#include "ide/sheet_support.hpp"

namespace stile {
namespace {

enum WatchColumn : std::size_t { name_column, value_column, format_column, type_column };

}  // namespace

WatchPane::WatchPane(wxWindow* parent, Shell& shell)
    : Sheet(parent, "watch", {{"Name", 150}, {"Value", 118}, {"Format", 62}, {"Type", 54, false, true}}),
      shell_(shell) {
  Workbench& workbench = shell.workbench;
  connections_ = {workbench.sampled.connect([this] { GetGridWindow()->Refresh(); }), workbench.checked.connect([this] {
                    offer_tags();
                    make_rows();
                  }),
                  workbench.document().changed.connect([this](const Edit&) {
                    if (list() != shown_) make_rows();
                  }),
                  workbench.opened.connect([this] { choose_list(0); }),
                  workbench.collecting.connect([this](SampleRequest& request) {
                    for (auto [row, end] = visible_rows(); row < std::min(end, rows_.size()); ++row) {
                      if (rows_[row].whole_type.empty()) request.names.push_back(rows_[row].name);
                    }
                  })};
  attach(*this, shell,
         {"toggle", "write", "pulse", "", "force-on", "force-off", "force", "release", "", "why", "break-on-change",
          "trace", "", "delete", "", "watch-lists", "new-watch-list", "rename-watch-list", "delete-watch-list"});
  Bind(wxEVT_GRID_CELL_LEFT_CLICK,
       [this](wxGridEvent& event) { event.Skip(event.GetCol() != value_column || !flip(event.GetRow())); });
  Bind(wxEVT_GRID_EDITOR_SHOWN, [this](wxGridEvent& event) {
    event.GetCol() == value_column&& flip(event.GetRow()) ? event.Veto() : event.Skip();
  });
  make_rows();
}

WatchList WatchPane::list() const {
  const std::vector<WatchList>& lists = shell_.workbench.project().watches;
  return lists.empty() ? WatchList{"Main"} : lists[std::min(chosen_, lists.size() - 1)];
}

void WatchPane::make_rows() {
  chosen_ = std::min(chosen_, std::max<std::size_t>(shell_.workbench.project().watches.size(), 1) - 1);
  shown_ = list();
  rows_ = shown_.items.empty() ? std::vector<WatchRow>()
                               : watch_rows(shown_, shell_.debugging.halting.variables(), flipped_);
  set_row_count(rows_.size() + 1);
}

void WatchPane::choose_list(std::size_t index) {
  chosen_ = index;
  flipped_.clear();
  make_rows();
}

void WatchPane::store(const std::string& label, WatchList changed) {
  const std::size_t count = shell_.workbench.project().watches.empty() ? 0 : 1;
  if (changed != list())
    shell_.workbench.document().commit({label, {WatchSplice{chosen_, count, {std::move(changed)}}}});
}

void WatchPane::require_free(const std::string& name) const {
  const std::vector<WatchList>& lists = shell_.workbench.project().watches;
  if (name.empty()) fail("A watch list needs a name.");
  if (std::any_of(lists.begin(), lists.end(), [&](const WatchList& each) { return each.name == name; }))
    fail("There is already a watch list '{}'.", excerpt(name));
}

void WatchPane::add_list(const std::string& name) {
  require_free(name);
  const std::size_t index = shell_.workbench.project().watches.size();
  shell_.workbench.document().commit({"Add watch list", {WatchSplice{index, 0, {{name}}}}});
  choose_list(index);
}

void WatchPane::rename_list(const std::string& name) {
  WatchList changed = list();
  if (std::exchange(changed.name, name) != name) require_free(name);
  store("Rename watch list", std::move(changed));
}

void WatchPane::delete_list() { shell_.workbench.document().commit({"Delete watch list", {WatchSplice{chosen_, 1}}}); }

bool WatchPane::flip(int row) {
  const auto index = static_cast<std::size_t>(row);
  if (index >= rows_.size() || rows_[index].whole_type.empty()) return false;
  if (flipped_.erase(rows_[index].name) == 0) flipped_.insert(rows_[index].name);
  CallAfter([this] { make_rows(); });
  return true;
}

void WatchPane::offer_tags() {
  std::vector<std::string> names;
  for (const Tag& tag : shell_.workbench.project().tags) names.push_back(tag.name);
  const Names known(shell_.workbench.document(), std::nullopt);
  for (const Tag& tag : known.connected()) names.push_back(tag.name);
  offer(name_column, names);
}

Sheet::Cell WatchPane::cell(std::size_t row, std::size_t column) const {
  if (row >= rows_.size()) return {.placeholder = column == name_column ? "Tag or address" : ""};
  const WatchRow& shown = rows_[row];
  const LiveValues& live = shell_.workbench.live();
  const Reading* reading = shown.whole_type.empty() ? live.reading(shown.name) : nullptr;
  const std::string error = reading ? reading->error : "", &format = shown_.items[shown.item].format;
  if (column == name_column)
    return {.text = std::string(3 * static_cast<std::size_t>(shown.depth), ' ') + shown.name,
            .ink = error.empty() ? Ink::Text : Ink::Error,
            .tip = error};
  if (column == type_column) return {reading ? reading->type : shown.whole_type, Ink::Dim};
  if (column == format_column) return {shown.depth == 0 ? format : "", Ink::Dim};
  if (!shown.whole_type.empty()) return {tr(shown.is_open ? "\u25BE hide parts" : "\u25B8 show parts"), Ink::Dim};
  return error.empty() ? value_cell(live, shown.name, format) : Cell{error, Ink::Error};
}

std::string WatchPane::editable_text(std::size_t row, std::size_t column) const {
  if (row >= rows_.size()) return "";
  return column == value_column ? value_to_edit(shell_.workbench.live(), rows_[row].name)
                                : std::string(trim(cell(row, column).text));
}

std::vector<std::string> WatchPane::picks(std::size_t row, std::size_t column) const {
  return column == format_column && row < rows_.size()
             ? std::vector<std::string>(value_formats.begin(), value_formats.end())
             : std::vector<std::string>();
}

void WatchPane::set_cell(std::size_t row, std::size_t column, const std::string& text) {
  if (column == name_column) return replace(row, std::string(trim(text)));
  if (row >= rows_.size()) return;
  if (column == value_column) return shell_.commands.attempt([&] { shell_.workbench.write({rows_[row].name, text}); });
  WatchList changed = list();
  changed.items[rows_[row].item].format = text == value_formats[0] ? "" : text;
  store("Change format", std::move(changed));
}

// Typing over a part adds an item, and leaves the whole alone.
void WatchPane::replace(std::size_t row, const std::string& name) {
  WatchList changed = list();
  std::vector<WatchItem>& items = changed.items;
  if (std::any_of(items.begin(), items.end(), [&](const WatchItem& item) { return same_name(item.name, name); }))
    return;
  (row < rows_.size() && rows_[row].depth == 0 ? items[rows_[row].item] : items.emplace_back()).name = name;
  std::erase_if(items, [](const WatchItem& item) { return item.name.empty(); });
  store("Change watch list", std::move(changed));
}

std::string WatchPane::current_variable() const {
  const auto row = static_cast<std::size_t>(GetGridCursorRow());
  return row < rows_.size() ? rows_[row].name : "";
}

void WatchPane::delete_selection() {
  WatchList changed = list();
  for (const std::size_t row : chosen_rows()) {
    if (row < rows_.size()) changed.items[rows_[row].item].name.clear();
  }
  std::erase_if(changed.items, [](const WatchItem& item) { return item.name.empty(); });
  ClearSelection();
  store("Remove from watch list", std::move(changed));
}

}  // namespace stile
