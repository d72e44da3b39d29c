#include "compiler/declare/project_declarer.hpp"

#include "compiler/locked/section.hpp"

#include <algorithm>
#include <cstring>
#include <unordered_set>
#include <utility>

#include "runtime/blocks/catalogue.hpp"

namespace stile {
namespace {

std::uint32_t count_edges(const Program& program) {
  if (program.lock) return static_cast<std::uint32_t>(readable_section(*program.lock).unit.edges.size());
  std::uint32_t count = 0;
  for (const Rung& rung : program.rungs) {
    for_each_element(rung.logic.series(), [&](const Element& element) {
      const Block* block = find_block(element.name);
      if (block && !rung.disabled && (block->sense == Block::Sense::Rising || block->sense == Block::Sense::Falling))
        ++count;
    });
  }
  return count;
}

}  // namespace

template <typename Meaning>
void ProjectDeclarer::declare(NameTable<Meaning>& table, const std::string& name, const Place& place,
                              std::string_view noun, std::function<Meaning()> work_out) {
  if (const std::string fault = fault_in_name(name); !fault.empty())
    return reporter_.add({Code::BadName, fault, place});
  if (const auto* first = table.declare(name, place, std::move(work_out))) {
    reporter_.add({Code::DuplicateName, fmt::format("there is already a {} '{}'", noun, name), place, {first->place}});
  }
}

ProjectDeclarer::ProjectDeclarer(const Project& project, ExpressionChecker& checker)
    : project_(project),
      checker_(checker),
      declarations_(checker.declarations),
      storage_(checker.storage),
      reporter_(checker.reporter) {
  for (std::uint32_t index = 0; index < project.tags.size(); ++index) {
    const Tag& tag = project.tags[index];
    declare<Expr>(declarations_.globals, tag.name, {.tag = index}, "tag",
                  [this, &tag] { return stored_tag(tag, nullptr); });
  }
  NameTable<bool> names;
  for (std::uint32_t index = 0; index < project.programs.size(); ++index) {
    const Program& program = project.programs[index];
    declare<bool>(names, program.name, {.program = index}, "program, function or block", {});
    if (program.kind == Program::Kind::Types) declare_types(index);
    if (program.is_logic()) declare_unit(index);
  }

  // Enumerations go first, because their values are named without their type.
  auto& types = declarations_.types.entries();
  for (const auto& [list, lines] : type_lists_) {
    for (const TextType& type : list.types) {
      auto* entry = declarations_.types.find(type.declared.tag.name);
      const std::string& text = type.declared.tag.type;
      if (entry && !type.is_struct && text.ends_with(')') && text.find('[') == std::string::npos)
        declarations_.meaning_of<std::optional<DeclaredType>>(*entry);
    }
  }
  for (auto& entry : types) declarations_.meaning_of<std::optional<DeclaredType>>(entry);
  for (auto& entry : declarations_.globals.entries()) declarations_.meaning_of<Expr>(entry);
  for (DeclaredUnit& unit : units_) {
    const Program& program = project.programs[unit.program];
    if (program.is_callable()) declarations_.find_callable(program.name);
    for (auto& entry : unit.locals.entries()) declarations_.meaning_of<Expr>(entry);
  }
  warn_of_overlaps();
}

void ProjectDeclarer::declare_types(std::uint32_t program) {
  const std::string& text = project_.programs[program].text;
  const auto& [list, lines] = type_lists_.emplace_back(parse_types(text), LineIndex(text));
  for (const SyntaxError& error : list.errors)
    reporter_.add({error.code, error.message, lines.narrow({.program = program}, error.where)});
  for (const TextType& type : list.types) {
    const Tag& declared = type.declared.tag;
    const Place place = lines.narrow({.program = program}, type.declared.where);
    const std::optional<std::size_t> namesake = find_named(project_.programs, declared.name);
    if (scalar_named(declared.name) || same_name(declared.name, "STRING") || same_name(declared.name, "WSTRING") ||
        (namesake && project_.programs[*namesake].is_callable())) {
      reporter_.add(
          {Code::DuplicateName, fmt::format("there is already a type or a function '{}'", declared.name), place});
      continue;
    }
    declare<std::optional<DeclaredType>>(declarations_.types, declared.name, place, "type",
                                         [this, &type, &declared, program, index = &lines] {
                                           return type.is_struct ? structure(type, program, *index)
                                                                 : resolve_tag_type(checker_, declared, declared.name);
                                         });
  }
}

std::optional<DeclaredType> ProjectDeclarer::structure(const TextType& type, std::uint32_t program,
                                                       const LineIndex& lines) {
  RecordBuilder record(checker_, Type::Kind::Struct, type.declared.tag.name);
  std::unordered_set<std::string> names;
  bool whole = true;
  for (const auto& [tag, where, external] : type.fields) {
    reporter_.place = lines.narrow({.program = program}, where);
    if (!names.insert(fold_case(tag.name)).second)
      reporter_.report(Code::DuplicateName, "there is already a member '{}'", tag.name);
    if (!tag.address.empty()) reporter_.report(Code::BadDeclaration, "a structure's member cannot have an address");
    const std::optional<DeclaredType> member = resolve_tag_type(checker_, tag);
    whole = member && record.add(tag.name, *member) && whole;
  }
  return whole ? std::optional(record.finish()) : std::nullopt;
}

void ProjectDeclarer::declare_unit(std::uint32_t index) {
  const Program& program = project_.programs[index];
  DeclaredUnit& unit = units_.emplace_back();
  unit.program = index;
  unit.tags = own_tags(project_, index);
  if (program.is_chart() && !program.lock) {
    for (const Tag& tag : unit.chart.emplace(project_, index).hidden_tags)
      unit.tags.push_back({tag, {.program = index}});
  }
  if (program.is_callable()) {
    unit.callable = {block_of(program, unit.tags), static_cast<std::uint32_t>(units_.size() - 1)};
    unit.callable.returns_value = program.kind == Program::Kind::Function && !trim(program.returns).empty();
    unit.record.emplace(checker_, Type::Kind::Instance, program.name);
    declarations_.callables.declare(program.name, {.program = index}, [this, &unit] { return complete(unit); });
    if (unit.callable.returns_value) {
      unit.tags.push_back({{.name = program.name, .type = program.returns, .direction = std::string(output_direction)},
                           {.program = index}});
    }
  } else {
    declarations_.programs.emplace(fold_case(program.name), &unit.locals);
  }
  for (const OwnTag& own : unit.tags) {
    const auto work_out = [this, &unit, &own] {
      declarations_.locals = &unit.locals;
      return unit.record ? member_tag(own.tag, unit) : stored_tag(own.tag, &unit);
    };
    if (is_hidden(own)) {
      unit.locals.declare(own.tag.name, own.place, work_out);
    } else {
      declare<Expr>(unit.locals, own.tag.name, own.place,
                    program.is_chart() ? "tag, step, transition or action" : "tag", work_out);
    }
  }
}

const Callable* ProjectDeclarer::complete(DeclaredUnit& unit) {
  const Program& program = project_.programs[unit.program];
  Callable& callable = unit.callable;
  for (auto& entry : unit.locals.entries()) declarations_.meaning_of<Expr>(entry);
  unit.edge_memory = unit.record->reserve(count_edges(program) + (unit.chart ? unit.chart->edge_count() : 0));
  callable.type = unit.record->finish();
  if (program.kind == Program::Kind::FunctionBlock) {
    declarations_.note_callable(callable);
    return &callable;
  }
  const Bytes initial = callable.type->initial ? *callable.type->initial : Bytes();
  callable.fresh_frame = storage_.stored_constant(callable.type->id, initial);
  callable.frame = storage_.allocate(callable.type->id);
  storage_.name_anchor(callable.fresh_frame, "fresh", program.name);
  storage_.name_anchor(callable.frame, "frame", program.name);
  // Its tags can be watched as the last call left them. A global tag may have the same name.
  storage_.add_symbol({program.name, callable.type->id, callable.frame.location});
  return &callable;
}

bool ProjectDeclarer::check_options(const Tag& tag, const DeclaredUnit* owner, TypeId type) {
  const bool in_instance = owner && owner->record;
  const bool in_function = in_instance && project_.programs[owner->program].kind == Program::Kind::Function;
  const bool is_pin = role_of(tag) != Role::Local, temporary = tag.direction == temp_direction,
             located = !trim(tag.address).empty();
  const auto fault = [&]() -> std::string_view {
    if (!tag.direction.empty() && !is_pin && !temporary) return "the direction must be input, output, in-out or temp";
    if (!owner && !tag.direction.empty()) return "a global tag has no direction";
    if (located && (in_instance || tag.constant || storage_.holds_instance(type)))
      return "a constant, an instance or a tag of a function or block cannot have an address";
    const std::optional<Address> address = try_parse_address(tag.address);
    if (!trim(tag.safe).empty() && (!address || !is_output(address->area) || !storage_.type(type).fits_register()))
      return "only a single value at an output address has a safe state";
    if (tag.retain && (in_function || temporary || role_of(tag) == Role::InOut))
      return "this tag lasts only for one call, so it cannot be retained";
    if (tag.constant && (tag.retain || storage_.holds_instance(type) || role_of(tag) == Role::Output))
      return "an output, an instance or a retained tag cannot be constant";
    if (role_of(tag) == Role::InOut && !trim(tag.initial).empty())
      return "an in-out pin has no initial value of its own";
    const bool forgets = role_of(tag) != Role::InOut && (in_function || temporary || is_pin);
    return forgets && storage_.holds_instance(type)
               ? "an instance must keep its state, so it cannot be an input, an output, temporary or in a function"
               : "";
  }();
  if (!fault.empty()) reporter_.report(Code::BadDeclaration, "{}", fault);
  return fault.empty();
}

Expr ProjectDeclarer::with_options(Expr variable, const Tag& tag, const DeclaredType& type, DeclaredUnit* owner) {
  const Bytes& initial = type.initial ? *type.initial : Bytes();
  const Type& layout = storage_.type(type.id);
  if (tag.direction == temp_direction)
    owner->prologue.push_back(assignment(variable, storage_.stored_constant(type.id, initial)));
  if (!tag.constant) return variable;
  if (role_of(tag) == Role::Local && layout.fits_register()) {
    variable = {.kind = Expr::Kind::Constant, .type = type.id, .anchor = variable.anchor};
    std::copy(initial.begin(), initial.end(), reinterpret_cast<std::uint8_t*>(&variable.value));
    variable.value = normalise(layout.scalar, variable.value);
  } else if (role_of(tag) == Role::Local && !variable.is_fixed_variable()) {
    variable = storage_.stored_constant(type.id, initial);
  }
  variable.is_constant = role_of(tag) == Role::Local;
  variable.read_only = "it is a constant";
  return variable;
}

Expr ProjectDeclarer::stored_tag(const Tag& tag, DeclaredUnit* owner) {
  const Place place = reporter_.place;
  const std::optional<DeclaredType> type = resolve_tag_type(checker_, tag);
  if (!type || !check_options(tag, owner, type->id)) return {};
  const std::string name = owner ? project_.programs[owner->program].name + "." + tag.name : tag.name;
  Expr stored;
  if (trim(tag.address).empty()) {
    stored = storage_.allocate(type->id);
  } else {
    try {
      const Address address = parse_address(tag.address);
      if (address.type) fail("a tag's address takes no type; the tag has its own");
      const Tag named{.name = name, .comment = tag.comment};
      stored = storage_.at_address(address, type->id, &named);
      const Type& layout = storage_.type(type->id);
      if (stored.valid())
        placed_.push_back({&tag, place, stored.location, layout.fits_register() ? stored.location.size() : layout.size,
                           stored.is(Scalar::Bool)});
    } catch (const Error& error) {
      reporter_.report(Code::BadAddress, "{}", error.what());
    }
  }
  if (!stored.valid()) return {};
  if (type->initial) storage_.set_initial(stored, *type->initial);
  if (!trim(tag.safe).empty()) declare_safe_state(tag, stored);
  storage_.name_anchor(stored, "tag", name);
  storage_.add_symbol({name, type->id, stored.location, tag.retain, type->initial != nullptr, tag.constant});
  return with_options(std::move(stored), tag, *type, owner);
}

void ProjectDeclarer::declare_safe_state(const Tag& tag, const Expr& output) {
  if (same_name(trim(tag.safe), "hold")) return storage_.add_safe_output({output.location, 0, true});
  const std::optional<Syntax> syntax = checker_.parse(tag.safe);
  const Expr value = syntax ? checker_.rules.assignable(checker_.check(*syntax, {.wanted = output.type}), output.type,
                                                        "the safe state")
                            : Expr();
  if (value.kind == Expr::Kind::Constant) return storage_.add_safe_output({output.location, value.value});
  if (value.valid())
    reporter_.report(Code::BadInitialValue, "the safe state '{}' must be a constant or hold", excerpt(tag.safe));
}

Expr ProjectDeclarer::member_tag(const Tag& tag, DeclaredUnit& owner) {
  const std::optional<DeclaredType> type = resolve_tag_type(checker_, tag);
  const std::optional<Field> field =
      type && check_options(tag, &owner, type->id) ? owner.record->add(tag.name, *type, role_of(tag)) : std::nullopt;
  if (!field) return {};
  Expr self = variable(0, {});
  self.operands.push_back({.kind = Expr::Kind::Self, .type = type_id(Scalar::Lint)});
  return with_options(checker_.field_of(std::move(self), *field), tag, *type, &owner);
}

// A BOOL inside a word is how flags are named, so only like with like counts as an overlap.
void ProjectDeclarer::warn_of_overlaps() {
  const auto order = [](const PlacedTag& placed) {
    return std::tuple(placed.is_bit, placed.location.offset, placed.location.bit);
  };
  std::stable_sort(placed_.begin(), placed_.end(),
                   [&](const PlacedTag& a, const PlacedTag& b) { return order(a) < order(b); });
  const auto end = [](const PlacedTag& placed) { return placed.location.offset + placed.size; };
  const PlacedTag* furthest = nullptr;
  for (const PlacedTag& placed : placed_) {
    const bool alike = furthest && placed.is_bit == furthest->is_bit;
    if (alike && (placed.is_bit ? placed.location == furthest->location : placed.location.offset < end(*furthest))) {
      reporter_.add({Code::Overlap,
                     fmt::format("{} at {} overlaps {} at {}", placed.tag->name, placed.tag->address,
                                 furthest->tag->name, furthest->tag->address),
                     placed.place,
                     {furthest->place}});
    }
    if (!alike || end(placed) >= end(*furthest)) furthest = &placed;
  }
}

}  // namespace stile
