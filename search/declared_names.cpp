#include "search/declared_names.hpp"

#include <map>

#include "common/text.hpp"
#include "compiler/compiler.hpp"
#include "compiler/outline.hpp"
#include "compiler/st/declaration_parser.hpp"
#include "editors/names.hpp"
#include "runtime/blocks/catalogue.hpp"
#include "runtime/image/variables.hpp"

namespace stile {
namespace {

/// The bytes that each type takes. Only the compiler knows, so it is given a project with nothing else in it.
void measure_types(const Project& project, std::map<std::string, std::uint32_t>& sizes) {
  Project sample;
  std::copy_if(project.tags.begin(), project.tags.end(), std::back_inserter(sample.tags),
               [](const Tag& tag) { return tag.constant; });
  std::copy_if(project.programs.begin(), project.programs.end(), std::back_inserter(sample.programs),
               [](const Program& program) { return program.kind == Program::Kind::Types; });
  const std::size_t first = sample.tags.size();
  for (const auto& [type, size] : sizes)
    sample.tags.push_back({"Measured_" + std::to_string(sample.tags.size()), type});
  Build build = compile(sample);
  // A type that has a fault must not keep the others from being measured.
  for (const Problem& problem : build.problems) {
    if (problem.is_error() && problem.place.tag >= first) sample.tags[*problem.place.tag].type = "BOOL";
  }
  if (!build.succeeded()) build = compile(sample);
  if (!build.succeeded()) return;
  const Image image = decode_image(build.image);
  const Variables variables(image);
  auto tag = sample.tags.begin() + static_cast<std::ptrdiff_t>(first);
  for (auto& [type, size] : sizes) size = variables.size_of(variables.find(tag++->name));
}

}  // namespace

DeclaredNames::DeclaredNames(const Project& project) : own_names_(project.programs.size()) {
  all_.reserve(project.tags.size());
  for (std::uint32_t index = 0; index < project.tags.size(); ++index)
    add({.name = project.tags[index].name, .tag = project.tags[index], .place = {.tag = index}});
  for (std::uint32_t index = 0; index < project.programs.size(); ++index) {
    const Program& program = project.programs[index];
    if (program.is_callable())
      add({Declared::Kind::Definition,
           program.name,
           {.name = program.name, .type = std::string(info(program.kind).noun), .comment = program.comment},
           {.program = index}});
    if (program.kind == Program::Kind::Types) {
      const LineIndex lines(program.text);
      for (const TextType& type : parse_types(program.text).types)
        add({Declared::Kind::Definition,
             type.declared.tag.name,
             {.name = type.declared.tag.name, .type = "type"},
             lines.narrow({.program = index}, type.declared.where)});
    }
    for (OwnTag& own : own_tags(project, index)) {
      if (is_hidden(own)) continue;
      const bool in_chart =
          own.tag.type == step_type_name || own.tag.type == transition_type_name || own.tag.type == action_type_name;
      add({in_chart ? Declared::Kind::ChartPart : Declared::Kind::Tag, program.name + "." + own.tag.name, own.tag,
           own.place},
          &own_names_[index]);
    }
  }
  const Document connected(Project{.connections = project.connections});
  const Names names(connected, std::nullopt);
  for (const Tag& point : names.connected()) {
    const std::size_t dot = point.name.find('.');
    const std::optional<Place> place = dot == std::string::npos ? std::nullopt : names.definition_of(point.name);
    if (!place) continue;
    Tag own = point;
    own.name.erase(0, dot + 1);
    add({Declared::Kind::Point, point.name, std::move(own), *place});
  }
  measure(project);
}

void DeclaredNames::add(Declared declared, Index* own) {
  whole_names_.try_emplace(fold_case(declared.name), all_.size());
  if (own) own->try_emplace(fold_case(declared.tag.name), all_.size());
  all_.push_back(std::move(declared));
}

void DeclaredNames::measure(const Project& project) {
  std::map<std::string, std::uint32_t> sizes;
  for (Declared& each : all_) {
    const std::optional<Address> address =
        each.tag.address.empty() ? std::nullopt : try_parse_address(trim(each.tag.address));
    if (!address) continue;
    each.span = MemorySpan::of(*address);
    if (const std::optional<Scalar> scalar = scalar_named(trim(each.tag.type))) {
      each.span->bits = width_of(*scalar);
    } else if (const Block* const block = find_block(trim(each.tag.type))) {
      const Block* const in_registers = block->registers_offset ? block : register_form_of(*block);
      if (in_registers) each.span->bits = std::uint64_t{in_registers->register_words} * width_of(Scalar::Word);
    } else {
      sizes[each.tag.type] = 1;
    }
  }
  if (sizes.empty()) return;
  measure_types(project, sizes);
  for (Declared& each : all_) {
    const auto size = each.span ? sizes.find(each.tag.type) : sizes.end();
    // In an area of bits, each takes a byte.
    if (size != sizes.end())
      each.span->bits =
          std::uint64_t{std::max(size->second, 1U)} * (info(each.span->area).unit == Scalar::Bool ? 1 : 8);
  }
}

const Declared* DeclaredNames::look_up(const Index& index, const std::string& folded) const {
  const auto found = index.empty() ? index.end() : index.find(folded);
  return found == index.end() ? nullptr : &all_[found->second];
}

const Declared* DeclaredNames::find(TagOwner program, std::string_view first, std::string_view member) const {
  const std::string folded = fold_case(first);
  const Declared* const own = program ? look_up(own_names_[*program], folded) : nullptr;
  if (own && (own->kind == Declared::Kind::Tag || !member.empty())) return own;
  // A step's bare name means the step only where no global tag has it.
  if (const Declared* const global = look_up(whole_names_, folded);
      global && (global->kind == Declared::Kind::Tag || (!own && member.empty())))
    return global;
  return own || member.empty() ? own : look_up(whole_names_, folded + "." + fold_case(member));
}

const Declared* DeclaredNames::find_path(TagOwner program, std::string_view path) const {
  const auto take_name = [&path] {
    path = trim(path);
    const std::string_view name = path.substr(0, name_length(path));
    path = trim(path.substr(name.size()));
    return name;
  };
  const auto take_member = [&] {
    return path.starts_with('.') ? (path.remove_prefix(1), take_name()) : std::string_view();
  };
  const std::string_view first = take_name(), member = take_member();
  const Declared* const found = find(program, first, member);
  // A point's quality flag is part of the point.
  return found || !same_name(member, "Good") ? found : find(program, first, take_member());
}

}  // namespace stile
