#include "ide/pages/start_page.hpp"

#include "ide/project_files.hpp"
#include "ide/widgets/look.hpp"
#include "project/templates.hpp"
#include "reports/project_picture.hpp"

namespace stile {
namespace {

constexpr double margin = 28, gap = 16;
constexpr Point picture_size{216, 130};
constexpr double least_tile_width = 200, tile_padding = 8, caption_height = 62;

double picture_scale(double tile_width) { return (tile_width - 2 * tile_padding) / picture_size.x; }
constexpr std::size_t most_recent = 4;

}  // namespace

StartPage::StartPage(wxWindow* parent, Shell& shell, ProjectFiles* files)
    : StripWindow(parent, "start"), shell_(shell) {
  set_ground(Ink::Panel);
  for (const auto& [label, command] :
       {std::pair{"Empty project", "new-empty"}, {"Open a project", "open"}, {"Import PLCopen or ST", "import"}})
    choices_.push_back({Choice::Kind::Button, tr(label), "", [&shell, name = command] { shell.commands.run(name); }});
  const std::vector<std::filesystem::path> recent = recent_files();
  for (const std::filesystem::path& path : std::span(recent).first(std::min(recent.size(), most_recent)))
    choices_.push_back({Choice::Kind::Recent, utf8(wx_path(path.filename())), utf8(wx_path(path.parent_path())),
                        [files, path] { files->open(path); }});
  for (const std::string& name : template_names()) {
    if (name == empty_template) continue;
    shell.commands.attempt([&] {
      const Document document(load_template(name));
      const ProjectSettings& settings = document.project().settings;
      choices_.push_back({Choice::Kind::Template, tr(settings.name), tr(settings.comment),
                          [files, name] { files->start_with(load_template(name)); },
                          picture_of(document, picture_size)});
    });
  }
  Bind(wxEVT_SIZE, [this](wxSizeEvent&) { arrange(); });
  Bind(wxEVT_KEY_DOWN, &StartPage::on_key, this);
  Bind(wxEVT_MOTION, [this](wxMouseEvent& event) {
    event.Skip();
    const auto at = row_at(event.GetPosition());
    const std::optional<std::size_t> under = at ? choice_at(at->first, at->second) : std::nullopt;
    SetCursor(under ? wxCursor(wxCURSOR_HAND) : wxNullCursor);
    if (under && std::exchange(selected_, *under) != *under) rows_changed();
  });
  arrange();
}

std::string StartPage::title() const { return tr("Start page"); }

void StartPage::arrange() {
  const double right = scene_size().x - margin, room = std::max(right - margin, least_tile_width) + gap;
  const double width = std::floor(room / std::floor(room / (least_tile_width + gap)) - gap);
  const Point tile{width, picture_size.y * picture_scale(width) + tile_padding + caption_height};
  rows_ = {{"", 84}};
  for (std::size_t index = 0; index < choices_.size(); ++index) {
    Choice& choice = choices_[index];
    const bool is_first = index == 0 || choices_[index - 1].kind != choice.kind;
    if (is_first && index > 0)
      rows_.push_back(
          {tr(choice.kind == Choice::Kind::Recent ? "Recent projects" : "Templates, each ready to run"), 36});
    const Point size =
        choice.kind == Choice::Kind::Template ? tile : Point{tile.x, choice.kind == Choice::Kind::Recent ? 48.0 : 36.0};
    const bool wraps = is_first || choices_[index - 1].rect.right() + gap + size.x > right;
    if (wraps) rows_.push_back({"", size.y + gap});
    choice.row = rows_.size() - 1;
    choice.rect = {wraps ? margin : choices_[index - 1].rect.right() + gap, 2, size.x, size.y};
  }
  rows_changed();
}

void StartPage::paint(Scene& scene, const Choice& choice) const {
  const Rect &rect = choice.rect, inner = rect.inset(10, 0);
  scene.box(rect, Ink::Paper, &choice == &choices_[selected_] ? Stroke{Ink::Accent, 2} : Stroke{Ink::Rule}, 7);
  if (choice.kind == Choice::Kind::Button)
    return scene.text(choice.title, inner, Font::Strong, Ink::Accent, Align::Centre);
  Rect line{inner.x, rect.y + 6, inner.width, 18};
  if (choice.picture) {
    scene.origin = {rect.x + tile_padding, rect.y + tile_padding};
    scene.insert(*choice.picture, picture_scale(rect.width));
    scene.origin = {};
    line.y = rect.bottom() - caption_height + 6;
  }
  scene.text(choice.title, line, Font::Strong, Ink::Text);
  line.y += 3;
  for (const std::string& text : scene.metrics().wrap(choice.detail, Font::Small, line.width, choice.picture ? 2 : 1))
    scene.text(text, line = line.moved({0, 14}), Font::Small, Ink::Dim);
  scene.tip(rect, choice.detail);
}

Scene StartPage::draw_row(std::size_t row, double width) {
  Scene scene(screen_metrics());
  scene.size = {width, rows_[row].height};
  if (row == 0) {
    scene.add(Text{"Stile", {margin, 18, 200, 34}, Font::Strong, Ink::Text, Align::Left, 26});
    scene.text(tr("Ctrl+Shift+P finds any command. F5 runs the project in the simulator."),
               {margin, 54, width - 2 * margin, 20}, Font::Body, Ink::Dim);
  }
  scene.text(rows_[row].heading, {margin, 10, width - 2 * margin, 20}, Font::Strong, Ink::Dim);
  for (const Choice& choice : choices_) {
    if (choice.row == row) paint(scene, choice);
  }
  return scene;
}

std::optional<std::size_t> StartPage::choice_at(std::size_t row, Point point) const {
  const auto found = std::find_if(choices_.begin(), choices_.end(),
                                  [&](const Choice& each) { return each.row == row && each.rect.contains(point); });
  return found == choices_.end() ? std::nullopt : std::optional<std::size_t>(found - choices_.begin());
}

void StartPage::row_pressed(std::size_t row, Point point) {
  const std::optional<std::size_t> index = choice_at(row, point);
  // Later, and from the parent, because most choices close this page.
  if (index)
    GetParent()->CallAfter(
        [&commands = shell_.commands, action = choices_[*index].action] { commands.attempt(action); });
}

void StartPage::select(std::size_t index) {
  selected_ = std::min(index, choices_.size() - 1);
  rows_changed();
  reveal_row(choices_[selected_].row <= 1 ? 0 : choices_[selected_].row);
}

void StartPage::on_key(wxKeyEvent& event) {
  const int key = event.HasAnyModifiers() ? WXK_NONE : event.GetKeyCode();
  const Choice& current = choices_[selected_];
  if (key == WXK_RETURN || key == WXK_NUMPAD_ENTER || key == WXK_SPACE)
    return row_pressed(current.row, current.rect.centre());
  if (key == WXK_LEFT || key == WXK_RIGHT || key == WXK_TAB)
    return select(key == WXK_LEFT ? selected_ - std::min<std::size_t>(selected_, 1) : selected_ + 1);
  if (key != WXK_UP && key != WXK_DOWN) return event.Skip();
  std::size_t best = selected_;
  const auto remoteness = [&](const Choice& each) {
    return std::pair(std::max(each.row, current.row) - std::min(each.row, current.row),
                     std::abs(each.rect.x - current.rect.x));
  };
  for (std::size_t index = 0; index < choices_.size(); ++index) {
    const bool is_that_way = key == WXK_UP ? choices_[index].row < current.row : choices_[index].row > current.row;
    if (is_that_way && (best == selected_ || remoteness(choices_[index]) < remoteness(choices_[best]))) best = index;
  }
  select(best);
}

}  // namespace stile
