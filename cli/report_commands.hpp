#pragma once

#include "cli/commands.hpp"

namespace stile {

struct PrintCommandOptions {
  std::string paper = "A4";
  /// Empty for every part.
  std::vector<std::string> only;
  std::string language = "en";
};
ExitStatus print_command(const std::string& file, const std::string& output, const PrintCommandOptions& options);

/// Two files; or the one, seven or nine arguments that git gives an external diff, which always succeeds.
ExitStatus diff_command(const std::vector<std::string>& arguments, const std::string& svg);

/// With no name, the whole cross-reference.
ExitStatus uses_command(const std::string& file, const std::string& name, bool only_unused);
ExitStatus rename_command(const std::string& file, const std::string& old_name, const std::string& name);
ExitStatus move_command(const std::string& file, const std::string& from, const std::string& to, std::uint32_t count);

}  // namespace stile
