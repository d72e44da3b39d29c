// What a console makes of touches, keys and triggers.
#include <algorithm>

#include "common/text.hpp"
#include "runtime/memory/scalar_text.hpp"
#include "runtime/panel/console.hpp"
#include "runtime/panel/write_guard.hpp"

namespace stile {
namespace {

const std::string pointer = "pointer";
/// A slider or a trend's cursor that the arrow keys are moving.
const std::string adjusting = "adjusting";

int number_after(std::string_view key, std::string_view prefix) {
  const std::optional<Wide> number = key.starts_with(prefix) ? parse_integer(key.substr(prefix.size())) : std::nullopt;
  return number && *number >= 0 && *number < 100'000 ? static_cast<int>(*number) : -1;
}

}  // namespace

void Console::take(const PanelEvent& event) {
  using Kind = PanelEvent::Kind;
  refresh();
  const bool outdated = event.view && event.view != view_;
  const Point at{event.x, event.y};
  attempt([&] {
    if (event.kind == Kind::Down && !outdated) pointer_down(at);
    if (event.kind == Kind::KeyDown && !grips_.contains("key " + event.key)) key_down(event.key, "key " + event.key);
    if (event.kind == Kind::KeyUp) release("key " + event.key, true);
    if (event.kind == Kind::Cancel) let_go("the panel lost the pointer");
    if (event.kind == Kind::Show) {
      require(UserRole::Engineer);
      // It may have been downloaded only just now.
      core_.refresh();
      go_to_named(event.key);
    }
    const auto grip = grips_.find(pointer);
    if ((event.kind != Kind::Move && event.kind != Kind::Up) || grip == grips_.end()) return;
    grip->second.at = at;
    active_ = grip->second.target.object;
    if (const HotSpot::Action& drag = grip->second.target.spot.drag; drag && event.kind == Kind::Move) {
      drag(*this, at);
      active_->stale = true;
    }
    if (event.kind == Kind::Up) release(pointer, true);
  });
}

void Console::pointer_down(Point at) {
  release(pointer, false);
  release(adjusting, false);
  const std::vector<Target> all = targets(true);
  const auto hit =
      std::find_if(all.begin(), all.end(), [&](const Target& each) { return each.spot.rect.contains(at); });
  if (hit != all.end() && !hit->object) return key_down(hit->spot.key, pointer);
  cursor_.reset();
  if (hit != all.end()) return press(*hit, at, pointer);
  if (popup_ && !dialog_ && !draw_popup_frame(*data_, popup_->page.head).spots[0].rect.contains(at))
    popup_name_.clear();
}

void Console::press(const Target& target, Point at, const std::string& source) {
  const PanelPart& object = target.object->item->head;
  active_ = target.object;
  source_ = source;
  active_->stale = true;
  require(role_needed(object));
  Grip& grip = grips_[source];
  grip.target = target;
  grip.at = at;
  try {
    if (object.kind == "slider" || object.find("on-press")) require(UserRole::Operator);
    target.spot.press(*this, at);
  } catch (const Error&) {
    grip.target = {};
    throw;
  }
  run_script(object, "on-press");
  if (object.find("popup")) open_popup(std::string(object.get("popup")));
}

void Console::release(const std::string& source, bool completes, const std::string& why) {
  const auto found = grips_.find(source);
  if (found == grips_.end()) return;
  const Grip grip = std::move(found->second);
  grips_.erase(found);
  for (const std::string& name : grip.held) {
    core_.let_go(name);
    audit("release " + name + (why.empty() ? "" : ", because " + why));
  }
  if (!grip.target.object) return;
  active_ = grip.target.object;
  active_->stale = true;
  if (!completes) active_->state.dragged.reset();
  if (completes && grip.target.spot.release) grip.target.spot.release(*this, grip.at);
}

void Console::let_go(const std::string& why) {
  while (!grips_.empty()) release(std::string(grips_.begin()->first), false, why);
}

void Console::key_down(const std::string& key, const std::string& source) {
  if (const std::optional<Point> direction = direction_of(key)) return move_cursor(*direction);
  if (key == "Enter" && grips_.contains(adjusting)) return release(adjusting, true);
  if (key == "Enter" && cursor_ && !(dialog_ && source == pointer)) return press_cursor(source);
  if (dialog_) return dialog_key(key);
  if (key == "Escape") return escape();
  if (key == login_key || (key == "Enter" && !screen_ && (wanted_ || !may(UserRole::Viewer)))) return ask_login("");
  if (const int number = number_after(key, "F"); number >= 1 && number <= 16 && screen_) function_key(number, source);
}

void Console::function_key(int number, const std::string& source) {
  const std::vector<Target> all = targets(false);
  const auto soft = std::find_if(all.begin(), all.end(),
                                 [&](const Target& each) { return each.spot.key == fmt::format("F{}", number); });
  const MemoryMap& map = data_->program->image->map;
  if (soft != all.end()) press(*soft, soft->spot.rect.centre(), source);
  if (number > static_cast<int>(map.count(Area::K)) || (soft != all.end() && !may(UserRole::Operator))) return;
  require(UserRole::Operator);
  active_ = nullptr;
  source_ = source;
  const std::string bit = fmt::format("%K{}", number);
  const bool toggles = data_->program->word(SystemWord::KeyMode) != 0,
             on = data_->program->mirror.load(map.item(Area::K, static_cast<std::uint32_t>(number))) != 0;
  core_.write({{fmt::format("%SR{}", static_cast<int>(SystemWord::LastKey)), std::to_string(number)}});
  toggles ? write({{bit, on ? "FALSE" : "TRUE"}}, "") : hold(bit);
}

void Console::move_cursor(Point direction) {
  if (const auto found = grips_.find(adjusting); found != grips_.end()) {
    constexpr double steps = 20;
    Grip& grip = found->second;
    const Rect& room = grip.target.spot.rect;
    grip.at = {std::clamp(grip.at.x + direction.x * room.width / steps, room.x, room.right()),
               std::clamp(grip.at.y + direction.y * room.height / steps, room.y, room.bottom())};
    active_ = grip.target.object;
    active_->stale = true;
    return grip.target.spot.drag(*this, grip.at);
  }
  std::vector<Rect> places;
  for (const Target& target : targets(false)) places.push_back(target.spot.rect);
  if (const std::optional<Rect> next = next_place(places, cursor_, direction)) cursor_ = next;
}

void Console::press_cursor(const std::string& source) {
  const std::vector<Target> all = targets(false);
  const auto under =
      std::find_if(all.begin(), all.end(), [&](const Target& each) { return each.spot.rect == cursor_; });
  if (under == all.end()) return cursor_.reset();
  const HotSpot& spot = under->spot;
  if (under->object) return press(*under, spot.start.value_or(spot.rect.centre()), spot.drag ? adjusting : source);
  const std::optional<Rect> kept = std::exchange(cursor_, std::nullopt);
  const std::uint64_t view = view_;
  key_down(spot.key, source);
  if (view == view_) cursor_ = kept;
}

void Console::dialog_key(const std::string& key) {
  constexpr std::size_t longest = 1000;
  Dialog& dialog = *dialog_;
  std::string& typed = dialog.typed;
  std::size_t first_end = 0;
  const char32_t first = key.empty() ? 0 : next_character(key, first_end);
  const int choice = number_after(key, choice_key);
  cursor_.reset();
  if (key == "Escape") return close_dialog();
  if (choice >= 0 && static_cast<std::size_t>(choice) < dialog.choices.size()) return submit(std::to_string(choice));
  if (key == "PageUp") dialog.first_choice -= std::min(dialog.first_choice, choices_on_page);
  if (key == "PageDown" && dialog.first_choice + choices_on_page < dialog.choices.size())
    dialog.first_choice += choices_on_page;
  if (!dialog.choices.empty()) return;
  if (key == "Enter") return submit(std::string(typed));
  if (key == "Shift") dialog.shifted = !dialog.shifted;
  if (key == "Delete") typed.clear();
  if (key == "Backspace") {
    while (!typed.empty() && (typed.back() & 0xC0) == 0x80) typed.pop_back();
    if (!typed.empty()) typed.pop_back();
  }
  if (first_end == key.size() && first >= U' ' && first != invalid_character && typed.size() < longest) typed += key;
}

void Console::submit(const std::string& text) {
  active_ = dialog_owner_;
  // Asking again gives the limits as they are now, rather than as they were when the dialog opened.
  if (active_ && dialog_->choices.empty()) active_->drawing().spots[0].press(*this, {});
  const auto action = dialog_->submit;
  const std::uint64_t view = view_;
  try {
    action(text);
    if (view == view_) close_dialog();
  } catch (const Error& error) {
    audit(fmt::format("enter {}: refused: {}", dialog_->title, error.what()));
    dialog_->error = error.what();
    dialog_->typed.clear();
  }
}

void Console::escape() {
  if (grips_.contains(adjusting)) return release(adjusting, false);
  if (popup_) return popup_name_.clear();
  if (std::exchange(system_screen_, false)) return publish(SystemWord::SystemScreen, 0);
  if (!screen_) return go_back();
  cursor_.reset();
  if (const std::optional<std::int64_t> back = under_alarm_screen() ? std::nullopt : stack_.pop()) go_to(*back, false);
}

void Console::follow_triggers() {
  refresh();
  for (std::size_t index = 0; screen_ && index < screen_->objects.size(); ++index) {
    PageView::Object& object = screen_->objects[index];
    const std::optional<AlarmState> trigger = data_->program->value(object.item->head, "trigger").watched;
    if (!trigger || object.item->head.kind != "switch") continue;
    std::uint32_t& known = trigger_counts_.try_emplace(object.key, trigger->count).first->second;
    attempt([&] {
      if (std::exchange(known, trigger->count) < trigger->count && !object.drawing().spots.empty()) {
        release(object.key, true);
        press({&object, object.drawing().spots[0]}, {}, object.key);
      } else if (!trigger->active) {
        release(object.key, true);
      }
    });
  }
}

}  // namespace stile
