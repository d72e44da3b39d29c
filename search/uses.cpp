#include "search/uses.hpp"

#include "common/error.hpp"
#include "common/text.hpp"
#include "compiler/connections/schema.hpp"
#include "compiler/hardware/configuration.hpp"
#include "compiler/panel/flatten.hpp"
#include "runtime/memory/scalar_text.hpp"
#include "runtime/modbus/address.hpp"
#include "runtime/screens/catalogue.hpp"
#include "search/code_uses.hpp"
#include "search/logic_uses.hpp"

namespace stile {
namespace {

using Takes = PropertyInfo::Type;

std::uint64_t whole_number(std::string_view text, Wide fallback) {
  return static_cast<std::uint64_t>(
      std::clamp<Wide>(parse_integer(trim(text)).value_or(fallback), 1, MemoryMap::max_count));
}

std::string_view setting_of(const PanelPart& part, std::string_view name) {
  const PropertyInfo* const property = find_panel_kind(part.kind)->find(name);
  return part.find(name) || !property ? part.get(name) : property->fallback;
}

CodeUses::Operand operand_for(const PropertyInfo& property, const PanelPart& part, const PanelPart& object) {
  const bool writes = property.writes == PropertyInfo::Writes::Always ||
                      (property.writes == PropertyInfo::Writes::IfEditable &&
                       try_parse_scalar(Scalar::Bool, trim(setting_of(part, "editable"))) != Bits{0});
  CodeUses::Operand operand{writes || property.name.starts_with("loop") ? Access::Both : Access::Read};
  if (property.name == "value" &&
      (part.get("format") == "real" || part.get("format") == "scientific" || part.kind == "password"))
    operand.type = Scalar::Real;
  operand.count = property.type == Takes::Clock        ? 3
                  : property.type == Takes::Characters ? (whole_number(setting_of(part, "length"), 1) + 1) / 2
                  : property.type == Takes::Run        ? whole_number(setting_of(object, "count"), 1)
                                                       : 1;
  return operand;
}

void part_uses(CodeUses& uses, const PanelPart& part, const PanelPart& object) {
  const PanelKind* const kind = find_panel_kind(part.kind);
  for (const Setting& setting : kind ? part.settings : std::vector<Setting>()) {
    const PropertyInfo* const property = kind->find(setting.name);
    const std::string_view text = trim(setting.text);
    uses.by = object.kind;
    if (!property) continue;
    if (property->type == Takes::Lua) {
      uses.script(text);
    } else if (property->is_expression() || property->type == Takes::Assignments ||
               property->name.starts_with("loop") || (property->may_be_bound() && text.starts_with('='))) {
      uses.expression(trim(text.substr(text.starts_with('=') ? 1 : 0)), operand_for(*property, part, object));
    }
  }
}

/// What a faceplate does with its arguments counts at the place that uses it.
void object_uses(CodeUses& uses, const PanelNode& panel, const FlatObject& object, int depth = 0) {
  part_uses(uses, object.item.head, object.item.head);
  for (const PanelPart& pen : object.item.parts) part_uses(uses, pen, object.item.head);
  const PanelNode* const popup =
      object.arguments.empty() || depth > 0 ? nullptr : find_child(panel, "popup", object.item.head.get("popup"));
  if (!popup || parameters_of(*popup).empty()) return;
  for (const FlatObject& inner : flatten(panel, *popup, {}, object.arguments))
    object_uses(uses, panel, inner, depth + 1);
}

void panel_uses(CodeUses& uses, const PanelNode& panel) {
  for (std::uint32_t index = 0; index < panel.children.size(); ++index) {
    const PanelNode& item = panel.children[index];
    Arguments hidden;
    for (const std::string& parameter : parameters_of(item)) hidden.emplace_back(parameter, "0");
    uses.place = {.panel = PanelPath{index}};
    const PanelPart head = part_of(item, hidden);
    part_uses(uses, head, head);
    for (const FlatObject& object :
         is_page(item.kind) ? flatten(panel, item, {index}, hidden) : std::vector<FlatObject>()) {
      uses.place.panel = object.origin;
      object_uses(uses, panel, object);
    }
  }
}

Access access_by_clients(const PanelNode& mapping) try {
  const modbus::Table table = modbus::parse_reference(trim(mapping.get("address"))).table;
  return table == modbus::Table::Coils || table == modbus::Table::HoldingRegisters ? Access::Both : Access::Read;
} catch (const Error&) {
  return Access::Named;
}

void connection_uses(CodeUses& uses, const PanelNode& parent) {
  uses.place.connection->push_back(0);
  for (const PanelNode& part : parent.children) {
    uses.by = part.kind == "point"                                 ? "device"
              : part.kind == "mapping" || part.kind == "read-only" ? "server"
                                                                   : "network";
    if (part.kind == "point") {
      const std::string access = fold_case(trim(part.get("access")));
      uses.expression(parent.get("name") + "." + part.get("name"), access == "WRITE"        ? Access::Read
                                                                   : access == "READ-WRITE" ? Access::Both
                                                                                            : Access::Write);
    } else if (part.kind == "global") {
      uses.expression(trim(part.get("to")), {.access = Access::Write, .count = whole_number(part.get("count"), 1)});
    } else {
      uses.expression(trim(part.get("value")), part.kind == "mapping"   ? access_by_clients(part)
                                               : part.kind == "publish" ? Access::Read
                                                                        : Access::Named);
      uses.expression(trim(part.get("last")), Access::Named);
    }
    connection_uses(uses, part);
    ++uses.place.connection->back();
  }
  uses.place.connection->pop_back();
}

void remote_module_uses(CodeUses& uses, const std::vector<IoModule>& modules) {
  uses.by = "device";
  for (std::uint32_t index = 0; index < modules.size(); ++index) {
    uses.place = {.module = index};
    for (const MemorySpan& span : modules[index].device.empty() ? std::vector<MemorySpan>() : spans_of(modules[index]))
      uses.memory(span, is_input(span.area) ? Access::Write : Access::Read, span.text());
  }
}

}  // namespace

std::vector<MemorySpan> spans_of(const IoModule& module) try {
  std::vector<MemorySpan> spans;
  for (const PlacedModule& bank : place_banks(module))
    spans.push_back(MemorySpan::of({bank.first.area, bank.first.index}, bank.type->channels));
  return spans;
} catch (const Error&) {
  return {};
}

void for_each_use(const Document& document, const DeclaredNames& declared, const UseVisitor& visit) {
  const Project& project = document.project();
  CodeUses global(document, declared, std::nullopt, visit);
  for (std::uint32_t index = 0; index < project.tags.size(); ++index)
    declaration_uses(global, project.tags[index], {.tag = index});
  for (std::uint32_t index = 0; index < project.programs.size(); ++index) {
    CodeUses own(document, declared, index, visit);
    program_uses(own, index);
  }
  panel_uses(global, project.panel);
  global.place = {.connection = PanelPath()};
  connection_uses(global, project.connections);
  remote_module_uses(global, project.modules);
}

}  // namespace stile
