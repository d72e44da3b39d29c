#include "compiler/declarations.hpp"

#include <algorithm>
#include <utility>

#include "common/text.hpp"
#include "compiler/st/lexer.hpp"
#include "runtime/blocks/catalogue.hpp"
#include "runtime/memory/system.hpp"

namespace stile {

std::string fault_in_name(std::string_view name) {
  if (name.empty()) return "a name is missing";
  if (name.size() > max_name_length) return fmt::format("a name may be at most {} bytes long", max_name_length);
  if (is_keyword(name)) return fmt::format("'{}' is a reserved word", name);
  if (is_name(name)) return "";
  return fmt::format("'{}' is not a name: use letters, digits and underscores, and do not start with a digit",
                     excerpt(name));
}

std::optional<TypeId> Declarations::find_type(std::string_view name) {
  if (const std::optional<Scalar> scalar = scalar_named(name)) return type_id(*scalar);
  const Block* block = find_block(name);
  if (block && block->form == Block::Form::Instance) return instance_type(*block);
  return std::nullopt;
}

TypeId Declarations::instance_type(const Block& block) {
  const auto [entry, added] = instance_types_.emplace(&block, static_cast<TypeId>(image_.types.size()));
  if (!added) return entry->second;
  Type type{Type::Kind::Instance, block.name, block.state_size};
  for (const Pin& pin : block.pins) {
    if (pin.takes == Pin::Takes::Fixed)
      type.fields.push_back({pin.name, type_id(*scalar_named(pin.type)), pin.offset, pin.role});
  }
  image_.types.push_back(std::move(type));
  return entry->second;
}

Location Declarations::allocate(TypeId type) {
  const Type& layout = image_.types[type];
  const std::uint64_t alignment = layout.fits_register() ? layout.size : 8;
  const std::uint64_t offset = (image_.initial.size() + alignment - 1) / alignment * alignment;
  if (offset + layout.size > max_memory_bytes) {
    if (!std::exchange(memory_full_, true)) {
      reporter_.report(Code::TooLarge, "the project's data is larger than the limit of {} MiB", max_memory_bytes >> 20);
    }
    return {image_.map.size(), layout.scalar};
  }
  image_.initial.resize(offset + layout.size);
  return {static_cast<std::uint32_t>(offset), layout.scalar};
}

Expr Declarations::variable_at(TypeId type, Location location) const {
  Expr expr = variable(type, location);
  if (image_.map.area_at(location.offset) == Area::S) expr.read_only = "the controller sets the system bits";
  return expr;
}

bool Declarations::declare(std::string_view name, Expr tag) {
  const bool added = tags_.emplace(fold_case(name), std::move(tag)).second;
  if (added) tag_names_.emplace_back(name);
  return added;
}

const Expr* Declarations::find(std::string_view name) const {
  const auto found = tags_.find(fold_case(name));
  return found == tags_.end() ? nullptr : &found->second;
}

std::string Declarations::hint_for(std::string_view name) {
  // Each search reads every name, so a project with no tags declared yet must not start thousands.
  constexpr std::size_t most_searches = 200;
  const std::string key = fold_case(name);
  if (const auto known = hints_.find(key); known != hints_.end()) return known->second;
  if (hints_.size() >= most_searches) return "";
  NearestName nearest(name);
  for (const std::string& tag : tag_names_) nearest.offer(tag);
  for (const SystemBitName& bit : system_bits) nearest.offer(bit.name);
  const std::string as_address = "%" + key;
  return hints_[key] = try_parse_address(as_address) && nearest.best().empty()
                           ? "; did you mean the address " + as_address + "?"
                           : nearest.hint();
}

void Declarations::note_address(Address address, Scalar type, const Tag* tag) {
  if (!is_input(address.area) && !is_output(address.area)) return;
  address.type = type;
  io_points_.try_emplace({address.area, address.index, address.bit ? *address.bit : -1, type},
                         IoPoint{address, tag ? tag->name : "", tag ? tag->comment : ""});
}

std::vector<IoPoint> Declarations::io_points() const {
  std::vector<IoPoint> points;
  points.reserve(io_points_.size());
  for (const auto& [order, point] : io_points_) points.push_back(point);
  return points;
}

std::uint32_t Declarations::native_number(const Block& block) {
  std::vector<std::string>& natives = image_.natives;
  const auto number =
      static_cast<std::uint32_t>(std::find(natives.begin(), natives.end(), block.name) - natives.begin());
  if (number == natives.size()) natives.push_back(block.name);
  return number;
}

}  // namespace stile
