#include "ide/pages/screens/screen_page.hpp"

#include <algorithm>

#include "common/text.hpp"
#include "ide/widgets/look.hpp"
#include "runtime/screens/catalogue.hpp"

namespace stile {
namespace {

constexpr double margin = 22;

/// For a tag that is declared in place.
std::string_view usual_type(std::string_view kind) {
  const PropertyInfo* value = find_panel_kind(kind)->find("value");
  const PropertyInfo::Type type = value ? value->type : PropertyInfo::Type::Count;
  if (type == PropertyInfo::Type::Clock) return kind == "date" ? "DATE" : "TOD";
  return type == PropertyInfo::Type::Bit          ? "BOOL"
         : type == PropertyInfo::Type::Characters ? "STRING"
         : kind == "password"                     ? "UDINT"
                                                  : "INT";
}

}  // namespace

ScreenPage::ScreenPage(wxWindow* parent, Shell& shell, std::uint32_t page)
    : DrawingPage(parent, "screen", shell),
      tool_(shell.workbench.document(), page),
      on_selection_(tool_.selection_changed.connect([this] {
        if (IsShownOnScreen()) view_changed();
        shell_.selection_changed();
      })) {
  set_ground(Ink::Panel);
  Bind(wxEVT_SHOW, [this](wxShowEvent& event) {
    if (event.IsShown()) view_changed();
  });
}

void ScreenPage::fit_view() {
  if (operated_) operated_->SetSize(GetClientSize());
  const Point room = scene_size(), page = tool_.art().size_of(tool_.page());
  const double fitting = std::min((room.x - 2 * margin) / page.x, (room.y - 2 * margin) / page.y);
  const double factor = magnification_.value_or(fitting < 1 ? std::max(fitting, 0.1)
                                                            : std::min(std::floor(fitting), page.x < 300 ? 6.0 : 2.0));
  gestures_.unit = 1 / factor;
  const Point whole{page.x * factor + 2 * margin, page.y * factor + 2 * margin};
  scroll_ = {std::max(std::min(scroll_.x, whole.x - room.x), 0.0),
             std::max(std::min(scroll_.y, whole.y - room.y), 0.0)};
  corner_ = {std::round(margin + std::max((room.x - whole.x) / 2, 0.0) - scroll_.x),
             std::round(margin + std::max((room.y - whole.y) / 2, 0.0) - scroll_.y)};
  set_scrollbar(wxHORIZONTAL, static_cast<int>(scroll_.x), static_cast<int>(room.x) + 1, static_cast<int>(whole.x));
  set_scrollbar(wxVERTICAL, static_cast<int>(scroll_.y), static_cast<int>(room.y) + 1, static_cast<int>(whole.y));
}

void ScreenPage::zoom_by(int steps) {
  const double before = 1 / gestures_.unit,
               after = steps == 0 ? 1 : std::clamp(before * std::pow(1.25, steps), 0.1, 16.0);
  const Point middle{scene_size().x / 2, scene_size().y / 2}, kept = on_page(middle);
  magnification_ = after;
  scroll_ = Point{kept.x * after + margin, kept.y * after + margin} - middle;
  view_changed();
  shell_.workbench.noticed.emit(Workbench::Tone::News, fmt::format("Zoom {:.0f} %", after * 100));
}

Scene ScreenPage::draw() {
  Scene scene(screen_metrics());
  if (operating()) return scene;
  const Scene page = gestures_.draw(shell_.workbench.build());
  scene.origin = corner_;
  scene.insert(page);
  for (const Tip& tip : page.tips()) scene.tip(tip.rect, tip.text);
  const PanelNode& shown = tool_.page();
  const std::string notes = shown.get("notes").empty() ? "" : "   \u00B7   " + shown.get("notes");
  scene.text(fmt::format("{} {}{}", tr(find_panel_kind(shown.kind)->title),
                         shown.get(shown.kind == "screen" ? "number" : "name"), join(split(notes, '\n'), " ")),
             {0, -19, page.size.x, 16}, Font::Small, Ink::Dim);
  if (shown.children.empty() && !dragging()) {
    scene.text(tr("Drag an object or a tag here from the palette."), Rect::between({}, page.size), Font::Body,
               rgb_ink(0x59626C), Align::Centre);
  }
  scene.origin = {};
  return scene;
}

void ScreenPage::on_hover(Point point) {
  const std::optional<Point> way = gestures_.handle_at(on_page(point));
  SetCursor(!gestures_.armed.empty() ? wxCURSOR_CROSS
            : !way                   ? wxCURSOR_ARROW
            : way->x == 0            ? wxCURSOR_SIZENS
            : way->y == 0            ? wxCURSOR_SIZEWE
                                     : wxCURSOR_SIZING);
}

void ScreenPage::on_release(Point point, bool control) {
  if (gestures_.release(on_page(point), control)) fill_in();
}

void ScreenPage::insert(std::string_view item) {
  operate(false);
  SetFocus();
  gestures_.insert(ScreenItem::from(item));
  fill_in();
}

void ScreenPage::arm(std::string kind) {
  if (!kind.empty())
    shell_.workbench.noticed.emit(Workbench::Tone::News, "Drag on the screen to draw it, or press Enter.");
  gestures_.armed = std::move(kind);
}

void ScreenPage::fill_in() {
  const PanelNode* object = tool_.current();
  const PanelKind* kind = object ? find_panel_kind(object->kind) : nullptr;
  const std::string name = kind ? main_property(tool_.panel(), *object) : "";
  if (kind && (!kind->part.empty() ||
               (!name.empty() && object->get(name).empty() && kind->name != "time" && kind->name != "date")))
    edit();
}

void ScreenPage::edit(std::string property) {
  const PanelNode& object = *tool_.current();
  const PanelKind* kind = find_panel_kind(object.kind);
  const bool adds_pen = property.empty() && kind && !kind->part.empty(), is_script = !property.empty();
  if (property.empty()) property = adds_pen ? "value" : main_property(tool_.panel(), object);
  if (property.empty()) return;
  const Rect bounds = bounds_of(tool_.panel(), object);
  const Point size = is_script ? Point{420, 150} : Point{240, 20}, room = scene_size();
  const Point corner{std::max(std::min(corner_.x + bounds.x / gestures_.unit, room.x - size.x - 8), 8.0),
                     std::max(std::min(corner_.y + bounds.bottom() / gestures_.unit + 10, room.y - size.y - 8), 8.0)};
  const PropertyInfo* info = kind ? kind->find(property) : nullptr;
  editor_.open({.rect = to_pixels(Rect::between(corner, corner + size)),
                .text = object.get(property),
                .hint = adds_pen ? "A tag for a new pen"
                        : info   ? std::string(info->help)
                                 : property,
                .multiline = is_script,
                .suggest =
                    [this, node = PanelNode{object.kind}, property](std::string_view typed, std::size_t caret) {
                      if (property == "value")
                        return complete_operand(tool_.names(), typed, caret, usual_type(node.kind));
                      return complete_panel_property(tool_.names(), node, property, typed, caret);
                    },
                .accept =
                    [this, property, adds_pen](const std::string& typed, const std::optional<Tag>& declared) {
                      if (declared) return tool_.bind_new(*declared);
                      if (!adds_pen) return tool_.set_property(property, typed);
                      if (!trim(typed).empty()) tool_.bind(typed);
                    },
                .then =
                    [this, property](InlineEditor::Exit exit) {
                      const PanelNode* use = tool_.current();
                      if (exit != InlineEditor::Exit::Elsewhere && use && use->kind == "use" &&
                          !use->get(property).empty())
                        fill_in();
                    },
                .takes_expressions = true});
}

void ScreenPage::on_double_click(Point point) {
  if (!tool_.current() || !gestures_.object_at(on_page(point))) return;
  if (tool_.current()->kind != "group") return shell_.commands.run("screen-edit");
  tool_.enter_group();
  if (const std::optional<std::uint32_t> member = gestures_.object_at(on_page(point))) tool_.select({*member});
}

std::vector<std::string_view> ScreenPage::on_menu(std::optional<Point> point) {
  if (point) {
    arm("");
    gestures_.press(on_page(*point), false);
    gestures_.cancel();
  }
  return {"",
          "screen-edit",
          "screen-script",
          "",
          "cut",
          "copy",
          "paste",
          "delete",
          "",
          "screen-front",
          "screen-back",
          "",
          "screen-group",
          "screen-ungroup",
          "screen-faceplate",
          "screen-export"};
}

bool ScreenPage::on_key(const wxKeyEvent& event) {
  const int key = event.GetKeyCode();
  const Point heading = arrow_heading(key);
  const auto count = static_cast<std::uint32_t>(tool_.objects().size());
  if (event.HasModifiers()) return false;
  if (key == WXK_ESCAPE) {
    gestures_.armed.empty() ? tool_.leave_group() : arm("");
  } else if (key == WXK_RETURN && !gestures_.armed.empty()) {
    shell_.commands.attempt([&] {
      insert(ScreenItem{ScreenItem::Kind::Object, std::exchange(gestures_.armed, "")}.text());
    });
  } else if (key == WXK_TAB && count > 0) {
    tool_.select(
        {tool_.selection().empty() ? 0 : (tool_.selection()[0] + (event.ShiftDown() ? count - 1 : 1)) % count});
  } else if (heading != Point()) {
    shell_.commands.attempt([&] { gestures_.nudge(heading, event.ShiftDown()); });
  } else {
    return false;
  }
  return true;
}

std::string ScreenPage::current_variable() const {
  const std::string value =
      tool_.current() && tool_.page().get("parameters").empty() ? tool_.current()->get("value") : "";
  return value.find_first_of(" (") == std::string::npos ? value : "";
}

void ScreenPage::operate(bool on) {
  if (on == operating()) return;
  if (on) {
    operated_ = new PanelPane(this, "operated", shell_.panel);
    operated_->go_to_screen(tool_.page().get("name"));
    operated_->SetFocus();
    shell_.workbench.noticed.emit(Workbench::Tone::News,
                                  "This is the live panel. Ctrl+Shift+O goes back to the design.");
  } else {
    SetFocus();
    std::exchange(operated_, nullptr)->Destroy();
  }
  view_changed();
}

}  // namespace stile
