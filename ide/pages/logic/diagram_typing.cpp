// The part of DiagramPage that opens text boxes over the diagram.

#include <algorithm>

#include "common/error.hpp"
#include "common/text.hpp"
#include "editors/diagram/wire_types.hpp"
#include "ide/pages/logic/diagram_page.hpp"

namespace stile {
namespace {

constexpr double box_width = 200;

Rect box_from(Point corner) { return {corner.x, corner.y, box_width, 20}; }

/// The pins of a block that do not show, by name or by what they do.
Suggestions hidden_pins(const DiagramTool& tool, std::string_view typed) {
  const NodeShape& shape = tool.graph().nodes[*tool.cursor()];
  const std::string wanted = fold_case(trim(typed));
  std::vector<std::pair<int, Suggestion>> found;
  for (const bool is_output : {false, true}) {
    const std::vector<NodePort>& ports = is_output ? shape.outputs : shape.inputs;
    for (std::uint32_t port = 0; port < ports.size(); ++port) {
      const std::string name = fold_case(ports[port].name), help = ports[port].pin ? ports[port].pin->help
                                                                   : is_output     ? "It ran"
                                                                                   : "Runs it";
      const int rank = name == wanted                                             ? 0
                       : name.starts_with(wanted)                                 ? 1
                       : fold_case(name + help).find(wanted) != std::string::npos ? 2
                                                                                  : 3;
      if (rank < 3 && !tool.layout().face_at({{*tool.cursor(), port}, is_output}))
        found.push_back({rank, {ports[port].name, help, ports[port].name, name.size()}});
    }
  }
  std::stable_sort(found.begin(), found.end(), [](const auto& a, const auto& b) { return a.first < b.first; });
  Suggestions suggestions{{}, !wanted.empty() && !found.empty()};
  for (std::size_t index = 0; index < std::min(found.size(), max_suggestions); ++index)
    suggestions.items.push_back(found[index].second);
  return suggestions;
}

}  // namespace

void DiagramPage::insert_at(std::string_view item, std::optional<Point> at) {
  SetFocus();
  if (item == value_item) return ask_value(at);
  if (item == note_item) return ask_note(at);
  tool_.add_block(item, at);
  if (tool_.graph().nodes[*tool_.cursor()].is_instance()) edit_selection();
}

void DiagramPage::ask_block() { ask_block_at(std::exchange(menu_point_, std::nullopt)); }

void DiagramPage::ask_block_at(std::optional<Point> at) {
  editor_.open({.rect = box_at(box_from(at.value_or(tool_.place_for_value()))),
                .hint = "Block",
                .suggest =
                    [this](std::string_view text, std::size_t) {
                      Suggestions found = complete_instruction(tool_.names(), text);
                      std::erase_if(found.items, [this](const Suggestion& each) {
                        return !fits_diagram(*tool_.names().find_instruction(each.label).block);
                      });
                      found.first_is_default = found.first_is_default && !found.items.empty();
                      return found;
                    },
                .accept =
                    [this, at](const std::string& name, const std::optional<Tag>&) {
                      if (!trim(name).empty()) tool_.add_block(name, at);
                    },
                .then =
                    [this, revision = tool_.document().revision()](InlineEditor::Exit exit) {
                      if (exit != InlineEditor::Exit::Elsewhere && revision != tool_.document().revision() &&
                          tool_.graph().nodes[*tool_.cursor()].is_instance())
                        edit_selection();
                    }});
}

void DiagramPage::ask_value(std::optional<Point> at) {
  const std::string type = tool_.port() ? type_at(tool_.diagram(), tool_.graph(), tool_.names(), *tool_.port()) : "";
  editor_.open(
      {.rect = box_at(box_from(at.value_or(tool_.place_for_value()))),
       .hint = "Tag, address or value",
       .suggest = [this, type](std::string_view typed,
                               std::size_t caret) { return complete_operand(tool_.names(), typed, caret, type); },
       .accept = [this, at](const std::string& typed,
                            const std::optional<Tag>& declared) { tool_.add_value(typed, declared, at); }});
}

void DiagramPage::ask_note(std::optional<Point> at) {
  const Point place = at.value_or(tool_.place_for_value());
  editor_.open(
      {.rect = box_at({place.x, place.y, 340, 60}),
       .multiline = true,
       .accept = [this, at](const std::string& typed, const std::optional<Tag>&) { tool_.add_note(typed, at); }});
}

void DiagramPage::edit_selection() {
  const std::uint32_t index = *tool_.cursor();
  const DiagramNode& node = tool_.diagram()[index];
  const NodeShape& shape = tool_.graph().nodes[index];
  if (node.is_block() && tool_.port() && tool_.port()->is_output) return ask_value(std::nullopt);
  if (node.is_block() && !tool_.port() && !shape.is_instance()) tool_.next_port(true);
  if (node.is_block() && !shape.is_instance() && (!tool_.port() || tool_.port()->is_output)) return;

  const bool is_note = node.kind == DiagramNode::Kind::Note, is_instance = node.is_block() && !tool_.port();
  const NodeFace& face = tool_.layout().faces[index];
  const Rect* const operand =
      node.is_block() && tool_.port() ? &tool_.layout().face_at(*tool_.port())->operand_rect : nullptr;
  const PortRef typed_at = tool_.port() && !tool_.port()->is_output ? *tool_.port() : PortRef{{index, 0}};
  const std::optional<Terminal> source = node.is_value() ? shape.inputs[0].source : std::nullopt;
  const std::string type = is_note       ? ""
                           : is_instance ? node.text
                                         : type_at(tool_.diagram(), tool_.graph(), tool_.names(),
                                                   source ? PortRef{*source, true} : typed_at);
  editor_.open({.rect = box_at(is_note ? Rect{face.box.x, face.box.y, 340, std::max(face.box.height, 60.0)}
                                       : box_from(operand ? Point{operand->x - 4, operand->y - 2}
                                                          : Point{face.bounds.x, face.bounds.y})),
                .text = tool_.text(),
                .hint = !is_instance ? (type == "TIME" ? "5s, T#1m30s or a tag" : "Tag, address or value")
                        : shape.use.block->registers_offset ? "First register, such as %R101"
                                                            : "Name",
                .multiline = is_note,
                .suggest =
                    [this, type, is_note, is_instance](std::string_view typed, std::size_t caret) {
                      if (is_note) return Suggestions();
                      return is_instance ? Suggestions{complete_expression(tool_.names(), typed, caret, type).items}
                                         : complete_operand(tool_.names(), typed, caret, type);
                    },
                .accept = [this](const std::string& typed,
                                 const std::optional<Tag>& declared) { tool_.set_text(typed, declared); },
                .then = [this](InlineEditor::Exit exit) { after_edit(exit); }});
}

void DiagramPage::after_edit(InlineEditor::Exit exit) {
  if ((exit != InlineEditor::Exit::Tab && exit != InlineEditor::Exit::BackTab) || !tool_.current_block()) return;
  tool_.next_port(exit == InlineEditor::Exit::Tab);
  if (tool_.port() && !tool_.port()->is_output) edit_selection();
}

void DiagramPage::choose_pin() {
  const Rect& box = tool_.layout().faces[*tool_.cursor()].box;
  editor_.open({.rect = box_at(box_from({box.x, box.bottom() + 4})),
                .hint = "Pin to show",
                .suggest = [this](std::string_view typed, std::size_t) { return hidden_pins(tool_, typed); },
                .accept =
                    [this](const std::string& typed, const std::optional<Tag>&) {
                      if (trim(typed).empty()) return;
                      const Suggestions found = hidden_pins(tool_, typed);
                      if (found.items.empty() || !same_name(found.items[0].label, trim(typed)))
                        fail("It has no further pin '{}'.", excerpt(typed));
                      tool_.show_pin(found.items[0].label, true);
                    }});
}

}  // namespace stile
