#include "runtime/screens/number_format.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "common/error.hpp"
#include "common/text.hpp"
#include "runtime/memory/scalar_text.hpp"
#include "runtime/screens/canvas.hpp"

namespace stile {
namespace {

/// Exact, since a LINT has more digits than a double.
std::string with_point(Wide value, int decimals) {
  std::string text = fmt::format("{:0{}}", static_cast<std::uint64_t>(value < 0 ? -value : value), decimals + 1);
  if (decimals > 0) text.insert(text.size() - decimals, ".");
  return (value < 0 ? "-" : "") + text;
}

/// The reverse. Nothing for more decimals than there is room for.
std::optional<Wide> without_point(std::string text, int decimals) {
  const std::size_t point = std::min(text.find('.'), text.size());
  if (point < text.size()) text.erase(point, 1);
  while (text.size() > point + decimals && text.ends_with('0')) text.pop_back();
  if (text.size() > point + decimals || std::none_of(text.begin(), text.end(), is_digit) ||
      text.find_first_not_of("+-0123456789") != std::string::npos)
    return std::nullopt;
  return parse_integer(text.append(point + decimals - text.size(), '0'));
}

}  // namespace

double NumberFormat::scale(Scalar type) const { return is_integer(type) && base() == 10 ? std::pow(10, decimals) : 1; }

std::string NumberFormat::show(const Datum& value) const {
  const auto filled = [this](char mark) {
    return std::string(std::max(digits, 3), mark).substr(0, digits > 0 ? digits : 3);
  };
  const bool whole = is_integer(value.type) || value.type == Scalar::Bool;
  const Wide exact =
      is_unsigned() ? Wide{unsigned_bits(value.type, value.bits)} : integer_value(value.type, value.bits);
  const double number = (whole ? static_cast<double>(exact) : value.number()) / scale(value.type);
  if (!std::isfinite(number)) return filled('e');
  // A REAL of 0.1 is a little more than the limit 0.1.
  const auto as_stored = [&](double limit) {
    return value.type == Scalar::Real && std::abs(limit) < 1e38 ? static_cast<double>(static_cast<float>(limit))
                                                                : limit;
  };
  if (most && number > as_stored(*most)) return filled('>');
  if (least && number < as_stored(*least)) return filled('<');
  if (style == "scientific") return fmt::format("{:.{}e}", number, decimals);
  std::string text = base() == 2    ? fmt::format("{:b}", unsigned_bits(value.type, value.bits))
                     : base() == 16 ? fmt::format("{:X}", unsigned_bits(value.type, value.bits))
                     : whole        ? with_point(exact, decimals)
                                    : fmt::format("{:.{}f}", number, decimals);
  if (text.starts_with('-') && text.find_first_not_of("-0.") == std::string::npos) text.erase(0, 1);
  const auto count =
      static_cast<int>(std::count_if(text.begin(), text.end(), [](char c) { return c != '-' && c != '.'; }));
  if (count > (digits > 0 ? digits : 64)) return filled('+');
  if (zero_fill && count < digits) text.insert(text.starts_with('-') ? 1 : 0, digits - count, '0');
  return text;
}

std::pair<double, double> NumberFormat::limits(Scalar type) const {
  double high = type == Scalar::Real    ? std::numeric_limits<float>::max()
                : type == Scalar::Lreal ? std::numeric_limits<double>::max()
                                        : 9e9,
         low = type == Scalar::Time ? 0 : -high;
  if (is_integer(type) || type == Scalar::Bool) {
    low = is_unsigned() ? 0 : static_cast<double>(lowest(type)) / scale(type);
    high = static_cast<double>(is_unsigned() ? Wide{unsigned_bits(type, ~Bits{0})} : highest(type)) / scale(type);
  }
  if (digits > 0 && style != "scientific") {
    const double shown = (std::pow(base(), digits) - 1) / (base() == 10 ? std::pow(10, decimals) : 1);
    low = std::max(low, -shown);
    high = std::min(high, shown);
  }
  return {std::max(low, least.value_or(low)), std::min(high, most.value_or(high))};
}

std::string NumberFormat::range(Scalar type) const {
  const auto text = [this](double limit) {
    const auto bits = static_cast<std::uint64_t>(std::clamp(limit, 0.0, 1.8e19));
    return base() == 2 ? fmt::format("{:b}", bits) : base() == 16 ? fmt::format("{:X}", bits) : plain_number(limit, 9);
  };
  return text(limits(type).first) + " to " + text(limits(type).second);
}

std::string NumberFormat::accept(Scalar type, std::string_view typed) const {
  std::string text(trim(typed));
  std::replace(text.begin(), text.end(), ',', '.');
  const bool whole = is_integer(type) || type == Scalar::Bool;
  const std::optional<Wide> exact = !whole         ? std::nullopt
                                    : base() == 10 ? without_point(text, decimals)
                                                   : parse_integer(fmt::format("{}#{}", base(), text));
  const std::optional<double> number =
      whole ? (exact ? std::optional(static_cast<double>(*exact) / scale(type)) : std::nullopt)
            : parse_number(text.starts_with('.') ? "0" + text
                           : text.ends_with('.') ? text + "0"
                                                 : text);
  const bool too_wide =
      exact && !(is_unsigned() ? *exact >= 0 && *exact <= unsigned_bits(type, ~Bits{0}) : fits(type, *exact));
  if (!number || too_wide || *number < limits(type).first || *number > limits(type).second)
    fail("Give a {}number from {}{}", whole && decimals == 0 ? "whole " : "", range(type),
         whole && decimals > 0 ? ", with " + count_of(decimals, "decimal") : "");
  return format_literal(type, whole           ? normalise(type, static_cast<Bits>(*exact))
                              : is_real(type) ? real_bits(type, *number)
                                              : to_bits(std::llround(*number * second)));
}

}  // namespace stile
