#include "compiler/typed/ranges.hpp"

#include <utility>

#include "common/text.hpp"
#include "compiler/typed/initial_values.hpp"
#include "runtime/blocks/operands.hpp"

namespace stile {
namespace {

using Takes = Pin::Takes;

Expr number(std::uint64_t value) { return constant(Scalar::Lint, value); }

Expr address_past(Expr variable, std::uint32_t bytes) {
  variable.location.offset += bytes;
  return address_of(std::move(variable));
}

}  // namespace

void append_empty_range(std::vector<Expr>& arguments) { arguments.insert(arguments.end(), 3, number(0)); }

RangeOperand::RangeOperand(ExpressionChecker& checker, const Block& block, const Pin& pin, const Syntax& syntax)
    : checker_(checker), block_(block), pin_(pin), syntax_(syntax) {
  if (syntax.kind == Syntax::Kind::Address) {
    const std::optional<Address> address = try_parse_address(syntax.text);
    if (address && (address->type || address->bit)) own_type_ = address->natural_type();
    return;
  }
  if (syntax.kind == Syntax::Kind::List && pin.takes == Takes::Table) return;
  if (syntax.kind == Syntax::Kind::Pointer && pin.takes == Takes::IndirectRange) {
    first_ = checker.rules.assignable(checker.check(syntax.children[0]), type_id(Scalar::Lint), "a pointer");
    return;
  }
  first_ = checker.check(syntax);
  if (!first_.valid() || is_string()) return;
  if (first_.kind != Expr::Kind::Variable) {
    checker.reporter.report(Code::TypeMismatch, "{} needs {}, not {}", label(),
                            pin.takes == Takes::Table ? "a list such as [1, 2, 3]" : "an address or a tag",
                            checker.rules.quoted(first_));
    first_ = {};
    return;
  }
  const Type& type = checker.rules.type_of(first_);
  if (syntax.kind == Syntax::Kind::Index && type.kind != Type::Kind::Array) {
    container_ = checker.check(syntax.children[0]);
  } else if (type.kind == Type::Kind::Array || !first_.is_fixed_variable() ||
             !checker.storage.map().area_at(first_.location.offset)) {
    container_ = first_;
  }
  if (type.kind == Type::Kind::Array) {
    first_.type = type.element;
    first_.location = checker.storage.type(type.element).at(first_.location.offset);
  }
  own_type_ = first_.scalar();
  if (own_type_) return;
  checker.reporter.report(Code::TypeMismatch, "{} needs items of an elementary type, not {}", label(),
                          checker.rules.quoted(first_));
  first_ = {};
}

bool RangeOperand::is_string() const {
  const Type& type = checker_.rules.type_of(first_);
  return pin_.takes == Takes::Characters && type.is_string() && type.scalar == Scalar::Char;
}

std::optional<std::uint32_t> RangeOperand::literal_length() const {
  return first_.is_literal ? std::optional(checker_.rules.type_of(first_).capacity()) : std::nullopt;
}

void RangeOperand::read_table(Scalar type) {
  constexpr std::size_t most_items = 65'535;
  const auto count = static_cast<std::int32_t>(list_items(checker_, syntax_, most_items).size());
  if (count == 0 || count > std::int32_t{most_items})
    return checker_.reporter.report(Code::TooLarge, "a table holds from 1 to {} values", most_items);
  // As for MOV, a 16-bit word may be given signed or unsigned.
  Bytes bytes;
  for (const Syntax* item : list_items(checker_, syntax_, most_items)) {
    Expr value = item ? checker_.check(*item) : constant(type, 0);
    value = can_become(value, type, Use::Bitwise)
                ? become(std::move(value), type)
                : checker_.rules.assignable(std::move(value), type_id(type), "the table");
    if (value.valid() && value.kind != Expr::Kind::Constant)
      checker_.reporter.report(Code::BadInitialValue, "'{}' is not a constant", excerpt(item->text));
    for (std::uint32_t byte = 0; byte < size_of(type); ++byte)
      bytes.push_back(static_cast<std::uint8_t>(value.value >> (8 * byte)));
  }
  first_ = container_ =
      checker_.storage.stored_constant(checker_.storage.array_type(type_id(type), {{1, count}}), bytes);
  first_.type = type_id(type);
  first_.location.type = type;
}

void RangeOperand::read_address(Scalar type) {
  const std::optional<Address> address = try_parse_address(syntax_.text);
  const bool bits_of_words = type == Scalar::Bool && address && !own_type_ && info(address->area).unit != Scalar::Bool;
  first_ = checker_.address(syntax_.text, bits_of_words ? std::nullopt : std::optional(type));
  if (!bits_of_words || !first_.valid()) return;
  first_.type = type_id(Scalar::Bool);
  first_.location = first_.location.bit_at(0);
}

bool RangeOperand::append_string(std::vector<Expr>& arguments) {
  const Type& type = checker_.rules.type_of(first_);
  Expr text = first_, start = address_of(text);
  if (text.kind != Expr::Kind::Variable) {
    text = checker_.storage.allocate(first_.type);
    start = node(Expr::Kind::Sequence, start.type, list_of(assignment(text, first_), address_of(text)));
  }
  // A literal may hold $00, which would end a string.
  const Bytes literal = first_.is_literal ? checker_.storage.initial_bytes(first_) : Bytes();
  const bool ends_at_zero = std::count(literal.begin(), literal.end(), 0) <= 1;
  arguments.insert(arguments.end(), {start, address_past(text, ends_at_zero ? type.size : type.capacity()),
                                     number(RangeShape{.is_string = ends_at_zero}.bits())});
  return true;
}

bool RangeOperand::append_to(std::vector<Expr>& arguments, Scalar type) {
  if (syntax_.kind == Syntax::Kind::Address) read_address(type);
  if (syntax_.kind == Syntax::Kind::List && pin_.takes == Takes::Table) read_table(type);
  if (!first_.valid()) return false;
  checker_.reporter.point_at(syntax_.text);
  if (syntax_.kind == Syntax::Kind::Pointer) {
    arguments.insert(arguments.end(), {first_, number(0), number(RangeShape{.by_number = true}.bits())});
    return true;
  }
  if (pin_.role != Role::Input) {
    if (!checker_.rules.writable(first_)) return false;
    checker_.usage.note_write(first_);
  }
  if (is_string()) return append_string(arguments);

  const Scalar own = *first_.scalar();
  const bool same_bits =
      is_integer(own) && is_integer(type) && (size_of(own) == size_of(type) || pin_.takes == Takes::Characters);
  if (own != type && !same_bits) {
    checker_.reporter.report(Code::TypeMismatch, "{} needs items of type {}, not {}", label(), name_of(type),
                             checker_.rules.quoted(first_));
    return false;
  }
  const Location at = first_.location;
  const MemoryMap& map = checker_.storage.map();
  if (container_.valid() && at.packing == Packing::Bit) {
    checker_.reporter.report(Code::TypeMismatch,
                             "{} cannot start at a bit of a tag that has no address; use an array of BOOL", label());
    return false;
  }
  const std::uint32_t end = container_.valid() ? container_.location.offset + checker_.rules.type_of(container_).size
                                               : map.end(*map.area_at(at.offset));
  if (first_.is_fixed_variable() && at.packing != Packing::Bit)
    known_count_ = (end - at.offset) / Location{0, type, at.packing}.size();
  arguments.insert(arguments.end(), {address_of(first_),
                                     container_.valid() ? address_past(container_, end - container_.location.offset)
                                                        : checker_.storage.end_of_area(first_),
                                     number(RangeShape{at.packing, at.bit}.bits())});
  return true;
}

}  // namespace stile
