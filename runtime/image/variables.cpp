#include "runtime/image/variables.hpp"

#include <algorithm>

#include "common/error.hpp"
#include "common/text.hpp"
#include "runtime/memory/scalar_text.hpp"
#include "runtime/memory/system.hpp"

namespace stile {
namespace {

std::string_view take(std::string_view& rest, std::size_t length) {
  const std::string_view taken = rest.substr(0, length);
  rest.remove_prefix(taken.size());
  return taken;
}

Variable at_address(const MemoryMap& map, const Address& address) {
  return {type_id(address.natural_type()), map.locate(address, address.natural_type())};
}

}  // namespace

std::optional<Address> system_bit_named(std::string_view name) {
  for (std::uint32_t index = 0; index < system_bits.size(); ++index) {
    if (same_name(system_bits[index].name, name)) return Address{Area::S, index};
  }
  return std::nullopt;
}

Variables::Variables(const Image& image) : image_(image) {
  for (const Symbol& symbol : image.symbols) symbols_.emplace(fold_case(symbol.name), &symbol);
}

Variable Variables::find(std::string_view name) const {
  name = trim(name);
  if (name.starts_with('%')) return at_address(image_.map, parse_address(name));
  std::string_view rest = name;
  Variable variable = find_root(rest);
  while (!rest.empty()) {
    const std::string_view owner = name.substr(0, name.size() - rest.size());
    if (take(rest, 1) != ".") fail("'{}' is not the name of a tag, a member or an address", excerpt(name));
    variable = find_member(variable, owner, rest);
  }
  return variable;
}

Variable Variables::find_value(std::string_view name) const {
  const Variable variable = find(name);
  const Type& type = type_of(variable);
  if (type.fits_register()) return variable;
  fail("'{0}' is a whole {1}; name one of its members{2}", excerpt(name), type.name,
       type.fields.empty() ? "" : fmt::format(", such as {}.{}", excerpt(name), type.fields.back().name));
}

Variable Variables::find_root(std::string_view& rest) const {
  if (name_length(rest) == 0) fail("'{}' is not the name of a tag, a member or an address", excerpt(rest));
  const std::string_view name = take(rest, name_length(rest));
  if (const auto found = symbols_.find(fold_case(name)); found != symbols_.end()) {
    return {found->second->type, found->second->location};
  }
  if (const std::optional<Address> bit = system_bit_named(name)) return at_address(image_.map, *bit);
  NearestName nearest(name);
  for (const Symbol& symbol : image_.symbols) nearest.offer(symbol.name);
  fail("there is no tag '{}'{}", excerpt(name), nearest.hint());
}

Variable Variables::find_member(const Variable& owner, std::string_view owner_name, std::string_view& rest) const {
  const Type& type = type_of(owner);
  if (type.fits_register() && is_integer(type.scalar) && !rest.empty() && is_digit(rest.front())) {
    const auto bit = parse_integer(take(rest, std::find_if_not(rest.begin(), rest.end(), is_digit) - rest.begin()));
    if (!bit || *bit >= width_of(type.scalar)) fail("'{}' has bits 0 to {}", owner_name, width_of(type.scalar) - 1);
    return {type_id(Scalar::Bool), owner.location.bit_at(static_cast<std::uint32_t>(*bit))};
  }
  const std::string_view name = take(rest, name_length(rest));
  if (const Field* field = type.find_field(name)) {
    return {field->type, {owner.location.offset + field->offset, image_.types[field->type].scalar}};
  }
  NearestName nearest(name);
  for (const Field& field : type.fields) nearest.offer(field.name);
  fail("'{}' has no member '{}'{}", excerpt(owner_name), excerpt(name), nearest.hint());
}

std::string Variables::format(const Variable& variable, const Memory& memory, ValueStyle style) const {
  const Scalar type = variable.location.type;
  const Bits value = memory.load(variable.location);
  return style == ValueStyle::Plain ? format_plain(type, value) : format_literal(type, value);
}

Bits Variables::parse(const Variable& variable, std::string_view text) const {
  return parse_scalar(type_of(variable).scalar, text);
}

}  // namespace stile
