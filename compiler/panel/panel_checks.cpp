#include "compiler/panel/panel_checks.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "common/bytes.hpp"
#include "common/text.hpp"
#include "compiler/hardware/profiles.hpp"
#include "compiler/outline.hpp"
#include "compiler/panel/flatten.hpp"
#include "drawing/picture.hpp"
#include "runtime/blocks/alarm.hpp"
#include "runtime/lua/sandbox.hpp"
#include "runtime/memory/scalar_text.hpp"
#include "runtime/screens/colours.hpp"
#include "runtime/screens/display.hpp"

namespace stile {
namespace {

using Takes = PropertyInfo::Type;

std::string missing(const PanelNode& panel, std::string_view kind, std::string_view name) {
  NearestName nearest(name);
  for (const PanelNode& node : panel.children) {
    const std::string& own = node.get(kind == "entry" ? "table" : "name");
    if (node.kind == kind && same_name(own, name)) return "";
    if (node.kind == kind) nearest.offer(own);
  }
  return fmt::format("there is no {} '{}'{}", kind == "entry" ? "text table" : kind, excerpt(name), nearest.hint());
}

std::string fault_in_script(const std::string& text) {
  try {
    Sandbox sandbox;
    sandbox.push_environment();
    sandbox.load(text, 0);
    return "";
  } catch (const ScriptError& error) {
    return fmt::format("line {}: {}", error.place.line.value_or(0) + 1, error.what());
  }
}

class PanelChecker {
 public:
  PanelChecker(const Project& project, Reporter& reporter)
      : panel_(project.panel),
        reporter_(reporter),
        profile_(hardware_catalogue().find_profile(project.settings.target)),
        display_(display_of(profile_ ? profile_->display : "", panel_.get("w"), panel_.get("h"))) {}

  void check(const PanelNode& node, const PanelPath& path) {
    const PanelKind& kind = *find_panel_kind(node.kind);
    reporter_.place = {.panel = path};
    check_properties(node, kind);
    check_meaning(node, kind);
    if (path.size() == 1 && kind.find("name")) check_name(node);
    for (std::uint32_t index = 0; index < node.children.size(); ++index) {
      const PanelNode& child = node.children[index];
      const PanelKind* inner = find_panel_kind(child.kind);
      PanelPath below = path;
      below.push_back(index);
      if (path.empty()) page_ = &child;
      reporter_.place = {.panel = below};
      if (!inner) {
        reporter_.report(Code::UnknownContent, "the element <{}> is not known and has no effect", excerpt(child.kind));
      } else if (!belongs(*inner, kind)) {
        reporter_.report(Code::BadProperty, "a <{}> cannot be inside a <{}>", child.kind, node.kind);
      } else {
        check(child, below);
      }
    }
  }

 private:
  static bool belongs(const PanelKind& child, const PanelKind& parent) {
    if (is_page(parent.name) || parent.name == "group") return child.is_object();
    if (parent.name != "panel") return child.name == parent.part;
    return !child.is_object() && child.name != "pen" && child.name != "plot" && child.name != "panel";
  }

  void refuse(std::string_view property, std::string_view fault, Code code = Code::BadProperty) {
    if (!fault.empty()) reporter_.report(code, "{}: {}", property, fault);
  }

  /// It has a parameter in it, so it can be judged only where it is used.
  bool is_open(std::string_view text) const {
    return page_ && !page_->get("parameters").empty() && text.find('{') != std::string::npos;
  }

  void check_properties(const PanelNode& node, const PanelKind& kind) {
    const PanelNode* faceplate = node.kind == "use" ? find_child(panel_, "faceplate", node.get("faceplate")) : nullptr;
    const std::vector<std::string> parameters = faceplate ? parameters_of(*faceplate) : std::vector<std::string>();
    for (const auto& [name, text] : node.properties) {
      if (const PropertyInfo* property = kind.find(name)) {
        if (!is_open(text))
          refuse(name, fault_in_property(panel_, *property, text),
                 property->type == Takes::Lua ? Code::Script : Code::BadProperty);
      } else if (std::none_of(parameters.begin(), parameters.end(),
                              [&wanted = name](const std::string& each) { return same_name(each, wanted); })) {
        NearestName nearest(name);
        for (const PropertyInfo& each : kind.properties) nearest.offer(each.name);
        reporter_.report(Code::UnknownContent, "the attribute '{}' is not known and has no effect{}", excerpt(name),
                         nearest.hint());
      }
    }
    for (const PropertyInfo& property : kind.properties) {
      if (property.required && trim(node.get(property.name)).empty())
        reporter_.report(Code::MissingOperand, "its '{}' is not set", property.name);
    }
    for (const std::string& name : parameters) {
      if (!argument_of(node, name)) reporter_.report(Code::MissingOperand, "its parameter '{}' is not set", name);
    }
    if (faceplate && reaches(*faceplate, page_, 0))
      reporter_.report(Code::Circular, "the faceplate '{}' ends up inside itself, or nests more than {} deep",
                       excerpt(faceplate->get("name")), max_panel_depth);
  }

  bool reaches(const PanelNode& from, const PanelNode* wanted, std::size_t depth) {
    if (depth == 0) seen_.clear();
    if (&from == wanted || depth >= max_panel_depth * max_panel_depth) return true;
    if (!seen_.insert(&from).second) return false;
    const PanelNode* used = from.kind == "use" ? find_child(panel_, "faceplate", from.get("faceplate")) : nullptr;
    return (used && reaches(*used, wanted, depth + max_panel_depth)) ||
           std::any_of(from.children.begin(), from.children.end(),
                       [&](const PanelNode& child) { return reaches(child, wanted, depth + 1); });
  }

  void check_name(const PanelNode& node) {
    const std::string& name = node.get("name");
    const std::string fault = node.kind == "alarm" ? fault_in_name(name) : "";
    if (!name.empty() && !fault.empty()) reporter_.report(Code::BadName, "{}", fault);
    if (!name.empty() && !names_.insert(node.kind + " " + fold_case(node.get("book") + "\n" + name)).second)
      reporter_.report(Code::DuplicateName, "there is already a {} '{}'", node.kind, excerpt(name));
    for (const std::string& parameter : parameters_of(node)) {
      if (!fault_in_name(parameter).empty() || (parameter[0] >= 'a' && parameter[0] <= 'z'))
        refuse("parameters", fmt::format("'{}' must be a name that starts with a capital", excerpt(parameter)));
    }
  }

  void within(const PanelNode& node, std::string_view name, double least, double most) {
    const std::optional<double> value = parse_number(node.get(name));
    if (value && (*value < least || *value > most))
      refuse(name, fmt::format("give a number from {} to {}", least, most), Code::OutOfRange);
  }

  Duration time_of(const PanelNode& node, std::string_view name, Duration least) {
    const std::string_view text =
        node.get(name).empty() ? find_panel_kind(node.kind)->find(name)->fallback : std::string_view(node.get(name));
    const Duration time = parse_duration(trim(text)).value_or(least);
    if (time < least) refuse(name, "give at least " + format_literal(Scalar::Time, to_bits(least)), Code::OutOfRange);
    return std::max(time, least);
  }

  bool has_screen(double number) const {
    return std::any_of(panel_.children.begin(), panel_.children.end(), [&](const PanelNode& node) {
      return node.kind == "screen" && parse_number(node.get("number")) == number;
    });
  }

  void check_meaning(const PanelNode& node, const PanelKind& kind) {
    if (kind.is_object()) return check_object(node, kind);
    for (const char* side : {"w", "h"}) within(node, side, 16, Display::largest);
    if (node.kind == "panel") {
      for (const char* grid : {"grid", "fine-grid"}) within(node, grid, 1, 500);
      within(node, "history-size", 1, 1'000'000);
      const std::optional<double> start = parse_number(node.get("start"));
      if (start && !has_screen(*start)) refuse("start", fmt::format("there is no screen {}", *start));
    } else if (node.kind == "screen") {
      within(node, "number", 1, (profile_ ? profile_->map : MemoryMap()).count(Area::D));
      if (!screens_.insert(number_of(node, "number")).second)
        reporter_.report(Code::DuplicateName, "there is already a screen {}", excerpt(node.get("number")));
    } else if (node.kind == "alarm") {
      within(node, "group", 1, alarm_group_count);
      if (!node.get("deadband").empty() && node.get("above").empty() && node.get("below").empty())
        refuse("deadband", "it needs a limit, above or below");
    } else if (node.kind == "log") {
      time_of(node, "every", 20 * millisecond);
    } else if (node.kind == "entry") {
      check_entry(node);
    } else if (node.kind == "picture") {
      try {
        read_picture(node.get("name"), from_base64(node.text));
      } catch (const Error& error) {
        reporter_.report(Code::BadPicture, "{}", error.what());
      }
    }
  }

  void check_entry(const PanelNode& node) {
    within(node, "up-to", 0, UINT32_MAX);
    std::set<std::string>& entries = tables_[fold_case(node.get("table"))];
    if (!entries.insert(std::string(trim(node.get("up-to")))).second)
      reporter_.report(Code::DuplicateName, "its table already has an entry for {}", excerpt(node.get("up-to")));
    if (profile_ && (tables_.size() > profile_->text_tables || entries.size() > profile_->table_entries)) {
      reporter_.report(Code::BeyondModel, "the {} holds {} text tables of {} entries", profile_->name,
                       profile_->text_tables, profile_->table_entries);
    }
  }

  void check_object(const PanelNode& node, const PanelKind& kind) {
    if (display_.kind == Display::Kind::Text && kind.draw && !kind.as_text)
      reporter_.report(Code::BeyondModel, "the text display of the {} cannot show a {}", profile_->name, node.kind);
    const Rect bounds{number_of(node, "x"), number_of(node, "y"), 1, 1};
    const bool own_size = page_->kind == "popup" || page_->kind == "faceplate";
    const Point room = own_size ? Point{number_of(*page_, "w"), number_of(*page_, "h")} : display_.size;
    const auto side = [&](const char* name) { return node.get(name).empty() ? 1 : number_of(node, name); };
    if (bounds.x < 0 || bounds.y < 0 || bounds.x + side("w") > room.x + 0.5 || bounds.y + side("h") > room.y + 0.5)
      reporter_.report(Code::OffScreen, "it reaches beyond the {} by {} pixels that show", room.x, room.y);
    if (kind.find("min") && node.kind != "numeric" && !node.get("min").starts_with('=') &&
        !node.get("max").starts_with('=') && !is_open(node.get("min") + node.get("max")) &&
        number_of(node, "min") == number_of(node, "max"))
      refuse("max", "it must differ from min", Code::OutOfRange);
    if (node.kind == "numeric" && parse_number(node.get("max")) &&
        parse_number(node.get("min")) > parse_number(node.get("max")))
      refuse("max", "it must not be less than min", Code::OutOfRange);
    within(node, "count", 2, 1000);
    within(node, "length", 1, 512);
    if (!kind.part.empty() && node.children.empty()) reporter_.report(Code::MissingOperand, "it has no pen");
    if (node.kind == "trend") check_trend(node);
    if (node.kind == "jump") check_jump(std::string(trim(node.get("to"))));
    const std::string& pictures = node.get(node.kind == "image" ? "picture" : "pictures");
    if (pictures.empty() || pictures.starts_with('=') || is_open(pictures)) return;
    for (const std::string& name : node.kind == "image" ? std::vector{pictures} : split(pictures, ','))
      refuse("picture", missing(panel_, "picture", trim(name)), Code::BadPicture);
  }

  void check_trend(const PanelNode& node) {
    constexpr std::int64_t most_samples = 10'000;
    const Duration every = time_of(node, "every", (node.get("kind") == "snapshot" ? 10 : 50) * millisecond);
    if (time_of(node, "span", 100 * millisecond) / every > most_samples && node.get("kind") != "history")
      refuse("span", fmt::format("a trend holds {} samples; for more, make its kind history", most_samples),
             Code::OutOfRange);
  }

  void check_jump(const std::string& to) {
    if (to.empty() || to == "back" || to == "system" || to.starts_with('=') || is_open(to)) return;
    const std::optional<double> number = parse_number(to.starts_with('+') ? to.substr(1) : to);
    if (!number) return refuse("to", missing(panel_, "screen", to));
    if (is_digit(to[0]) && !has_screen(*number)) refuse("to", fmt::format("there is no screen {}", *number));
  }

  const PanelNode& panel_;
  Reporter& reporter_;
  const TargetProfile* profile_;
  Display display_;
  const PanelNode* page_ = nullptr;
  std::set<std::string> names_;
  std::set<double> screens_;
  std::map<std::string, std::set<std::string>> tables_;
  std::set<const PanelNode*> seen_;
};

}  // namespace

std::string fault_in_property(const PanelNode& panel, const PropertyInfo& property, const std::string& text) {
  if (text.empty() || (property.may_be_bound() && text.starts_with('='))) return "";
  const auto unless = [&](bool fine, std::string_view wanted) {
    return fine ? ""
                : fmt::format("'{}' is not {}{}", excerpt(text), wanted,
                              property.may_be_bound() ? "; an expression starts with =" : "");
  };
  const std::vector<std::string> choices = split(property.choices, ' ');
  switch (property.type) {
  case Takes::Number: return unless(parse_number(text).has_value(), "a number");
  case Takes::Whole: return unless(parse_number(text) && parse_integer(trim(text)), "a whole number");
  case Takes::Flag: return unless(try_parse_scalar(Scalar::Bool, trim(text)).has_value(), "true or false");
  case Takes::Colour: return unless(hue::parse(text).has_value(), "a colour, such as blue or #1d5fa8");
  case Takes::Time: return unless(parse_duration(trim(text)) >= 0, "a duration, such as T#5s");
  case Takes::Reference: return missing(panel, property.choices, text);
  case Takes::Lua: return fault_in_script(text);
  default:
    return unless(property.choices.empty() || std::count(choices.begin(), choices.end(), text) > 0,
                  "one of " + join(choices, ", "));
  }
}

void check_panel(const Project& project, Reporter& reporter) {
  PanelChecker(project, reporter).check(project.panel, {});
}

}  // namespace stile
