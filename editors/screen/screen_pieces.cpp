#include "editors/screen/screen_pieces.hpp"

#include <algorithm>

#include "common/error.hpp"
#include "common/files.hpp"
#include "common/installation.hpp"
#include "common/text.hpp"
#include "compiler/ladder/pins.hpp"
#include "compiler/panel/flatten.hpp"
#include "project/project_file.hpp"
#include "project/references.hpp"
#include "runtime/screens/canvas.hpp"

namespace stile {
namespace {

bool names_it(const PanelNode& user, const PanelNode& item) {
  if (item.kind == "entry") return user.kind == "text-table" && same_name(user.get("table"), item.get("table"));
  if (item.kind != "faceplate" && item.kind != "popup" && item.kind != "picture") return false;
  const std::vector<std::string> frames = split(item.kind == "picture" ? user.get("pictures") : "", ',');
  return same_name(user.get(item.kind), item.get("name")) ||
         std::any_of(frames.begin(), frames.end(),
                     [&](const std::string& frame) { return same_name(trim(frame), item.get("name")); });
}

void add_needs(const PanelNode& panel, const PanelNode& user, std::vector<bool>& needed) {
  for (const PanelNode& child : user.children) add_needs(panel, child, needed);
  for (std::size_t index = 0; index < panel.children.size(); ++index) {
    if (needed[index] || !names_it(user, panel.children[index])) continue;
    needed[index] = true;
    add_needs(panel, panel.children[index], needed);
  }
}

bool assigns(std::string_view code, std::string_view name) {
  bool found = false;
  map_tag_names(code, [&](std::string_view word) {
    const auto at = static_cast<std::size_t>(word.data() - code.data());
    found = found || (same_name(word, name) && (trim(code.substr(at + word.size())).starts_with(":=") ||
                                                trim(code.substr(0, at)).ends_with("=>")));
    return std::string();
  });
  return found;
}

bool is_written_by_logic(const Names& names, const std::string& name) {
  bool written = false;
  for (const Program& program : names.project().programs) {
    written = written || (program.is_logic() && assigns(program.text, name));
    for (const Step& step : program.chart.steps) {
      for (const StepAction& action : step.actions)
        written = written || same_name(action.target, name) || assigns(action.code, name);
    }
    for (const Rung& rung : program.rungs) {
      for_each_element(rung.logic.series(), [&](const Element& element) {
        const Block* block = names.block_of(element);
        const PinOperands operands = block ? match_pins(*block, element) : PinOperands();
        for (std::size_t pin = 0; pin < operands.arguments.size(); ++pin) {
          const bool writes = block->form == Block::Form::Coil || block->pins[pin].role != Role::Input;
          written = written || (writes && same_name(operands.text(pin), name)) || assigns(operands.text(pin), name);
        }
      });
    }
  }
  return written;
}

std::string kind_for(const Names& names, const Tag& tag, bool settable, bool graphic) {
  const std::string type = fold_case(trim(tag.type)), name = fold_case(tag.name);
  const std::optional<Scalar> scalar = scalar_named(type);
  if (scalar == Scalar::Bool) {
    for (const char* symbol : {"pump", "valve", "motor"}) {
      if (graphic && !settable && name.find(fold_case(symbol)) != std::string::npos) return symbol;
    }
    return settable ? "switch" : "lamp";
  }
  if (scalar == Scalar::Date) return "date";
  if (scalar == Scalar::TimeOfDay || scalar == Scalar::DateAndTime) return "time";
  if (scalar && !is_character(*scalar))
    return graphic && !settable && name.find("LEVEL") != std::string::npos ? "tank" : "numeric";
  if (type.starts_with("STRING") || type.starts_with("WSTRING")) return "text-data";
  const std::vector<Tag>& values = names.enumerators();
  if (std::none_of(values.begin(), values.end(), [&](const Tag& value) { return same_name(value.type, type); }))
    fail("{} is a {}. Draw an object, and give it one of the members.", excerpt(tag.name), excerpt(tag.type));
  return "text-table";
}

}  // namespace

Piece piece_of(const PanelNode& panel, std::vector<PanelNode> objects) {
  Piece piece{"Group", std::move(objects)};
  std::vector<bool> needed(panel.children.size());
  for (const PanelNode& object : piece.objects) add_needs(panel, object, needed);
  for (std::size_t index = 0; index < needed.size(); ++index) {
    if (needed[index]) piece.needs.push_back(panel.children[index]);
  }
  return piece;
}

std::string piece_text(const Piece& piece) {
  Project project{{piece.name}};
  project.panel.children = piece.needs;
  project.panel.children.push_back({"screen", {{"name", piece.name}, {"number", "1"}}, piece.objects});
  return project_xml(project);
}

std::vector<Piece> read_pieces(std::string_view text, std::string_view file) {
  const PanelNode panel = parse_project(text, file).panel;
  std::vector<Piece> pieces;
  for (const PanelNode& screen : panel.children) {
    if (screen.kind != "screen" || screen.children.empty()) continue;
    pieces.push_back(piece_of(panel, screen.children));
    pieces.back().name = screen.get("name");
  }
  if (pieces.empty()) fail("{} holds no screen objects.", excerpt(file));
  return pieces;
}

const std::vector<Piece>& screen_library() {
  static const std::filesystem::path file = data_folder("screen_library") / "standard.stile";
  static const std::vector<Piece> pieces = read_pieces(read_file(file), file.string());
  return pieces;
}

PanelNode new_object(std::string_view kind, const Display& display) {
  const PanelKind& info = *find_panel_kind(kind);
  const double scale = display.font_size() / Display().font_size();
  Point size{std::round(info.size.x * scale), std::round(info.size.y * scale)};
  if (display.kind == Display::Kind::Text) size = {std::ceil(info.size.x / 20) * Display::cell.x, Display::cell.y};
  PanelNode object{std::string(kind),
                   {{"x", "0"},
                    {"y", "0"},
                    {"w", plain_number(std::min(size.x, display.size.x))},
                    {"h", plain_number(std::min(size.y, display.size.y))}}};
  if (!info.part.empty()) object.children.push_back({std::string(info.part)});
  return object;
}

PanelNode object_for_tag(const Names& names, const std::string& name, const Display& display) {
  const Tag* tag = names.find_tag(name);
  if (!tag) fail("There is no tag '{}'.", excerpt(name));
  const std::optional<Address> address = try_parse_address(trim(tag->address));
  const bool wired = address && (is_input(address->area) || is_output(address->area)),
             settable = !wired && !tag->constant && !is_written_by_logic(names, tag->name),
             graphic = display.kind != Display::Kind::Text;
  PanelNode object = new_object(kind_for(names, *tag, settable, graphic), display);
  const std::string label = join(split(tag->name, '_'), " ");
  object.set("value", tag->name);
  if (object.kind == "switch") {
    object.set("text", label);
    object.set("action", "toggle");
    return object;
  }
  object.set("legend", label);
  const double label_width = estimated_metrics().width(label, Font::Body) * display.font_size() / size_of(Font::Body);
  object.set("w", plain_number(std::ceil(graphic ? std::max(number_of(object, "w"), label_width)
                                                 : number_of(object, "w") +
                                                       static_cast<double>(label.size() + 1) * Display::cell.x)));
  if (graphic) object.set("h", plain_number(std::round(number_of(object, "h") + display.font_size() * 1.25)));
  if (settable) object.set("editable", "true");
  if (const std::optional<Scalar> type = scalar_named(trim(tag->type)); type && object.kind == "numeric") {
    if (is_real(*type) || type == Scalar::Time) object.set("decimals", "1");
    if (type == Scalar::Time) object.set("units", "s");
    if (is_bit_string(*type)) object.set("format", "hex");
  }
  return object;
}

std::string main_property(const PanelNode& panel, const PanelNode& object) {
  if (const PanelNode* faceplate =
          object.kind == "use" ? find_child(panel, "faceplate", object.get("faceplate")) : nullptr) {
    const std::vector<std::string> parameters = parameters_of(*faceplate);
    const auto unset = std::find_if(parameters.begin(), parameters.end(),
                                    [&](const std::string& each) { return !argument_of(object, each); });
    return unset == parameters.end() ? "" : *unset;
  }
  const PanelKind* kind = find_panel_kind(object.kind);
  for (const char* name : {"value", "to", "picture", "text"}) {
    if (kind && kind->find(name)) return name;
  }
  return "";
}

}  // namespace stile
