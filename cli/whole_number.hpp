#pragma once

#include <CLI/CLI.hpp>

#include "common/error.hpp"
#include "common/text.hpp"
#include "runtime/memory/scalar_text.hpp"

namespace stile {

/// CLI11 would read 010 as octal, and wrap a negative number into an unsigned one.
inline CLI::Validator whole_number(std::uint64_t least, std::uint64_t most) {
  return {[=](std::string& text) -> std::string {
            const std::optional<Wide> value = parse_integer(text);
            if (!value || *value < least || *value > most)
              return fmt::format("'{}' is not a whole number from {} {}", excerpt(text), least,
                                 most < INT64_MAX ? fmt::format("to {}", most) : "up");
            text = std::to_string(static_cast<std::uint64_t>(*value));
            return "";
          },
          ""};
}

}  // namespace stile
