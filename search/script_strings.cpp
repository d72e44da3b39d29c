#include "search/script_strings.hpp"

#include <algorithm>
#include <map>

#include "common/text.hpp"

namespace stile {
namespace {

const std::map<std::string_view, Access> variable_functions{
    {"get", Access::Read},    {"get_signal", Access::Read}, {"expect", Access::Read},  {"eventually", Access::Read},
    {"never", Access::Read},  {"always", Access::Read},     {"set", Access::Write},    {"set_signal", Access::Write},
    {"press", Access::Write}, {"force", Access::Write},     {"release", Access::Write}};

bool takes_other_text(std::string_view function) {
  return function == "test" || function == "wait" || function == "replay" || function == "print" || function == "go" ||
         function == "popup" || function == "message";
}

/// Where `[[...]]` or `[==[...]==]` ends, if one starts there; otherwise `at`.
std::size_t skip_long_bracket(std::string_view script, std::size_t at) {
  const std::size_t second = script.substr(at).starts_with('[') ? script.find_first_not_of('=', at + 1) : script.size();
  if (second >= script.size() || script[second] != '[') return at;
  const std::string closer = "]" + std::string(second - at - 1, '=') + "]";
  const std::size_t end = script.find(closer, second);
  return end == std::string_view::npos ? script.size() : end + closer.size();
}

}  // namespace

std::vector<ScriptString> strings_in_script(std::string_view script) {
  std::vector<ScriptString> found;
  // The name that came last, if nothing but a bracket has come since.
  std::string_view called;
  for (std::size_t at = 0; at < script.size();) {
    const char c = script[at];
    if (script.substr(at).starts_with("--")) {
      const std::size_t end = skip_long_bracket(script, at + 2);
      at = end > at + 2 ? end : std::min(script.find('\n', at), script.size());
    } else if (const std::size_t length = name_length(script.substr(at)); length > 0) {
      called = at > 0 && (script[at - 1] == '.' || script[at - 1] == ':') ? "" : script.substr(at, length);
      at += length;
    } else if (c == '"' || c == '\'') {
      const std::size_t start = ++at;
      while (at < script.size() && script[at] != c && script[at] != '\n') at += script[at] == '\\' ? 2 : 1;
      const std::string_view text = script.substr(start, at++ - start);
      if (const auto known = variable_functions.find(called); known != variable_functions.end()) {
        found.push_back({text, called, known->second});
      } else if (!takes_other_text(called)) {
        found.push_back({text});
      }
      called = {};
    } else {
      if (c != '(' && !is_space(c)) called = {};
      at = std::max(skip_long_bracket(script, at), at + 1);
    }
  }
  return found;
}

}  // namespace stile
