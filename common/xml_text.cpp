#include "common/xml_text.hpp"

namespace stile {
namespace {

std::string escape(std::string_view text, bool in_attribute) {
  std::string escaped;
  escaped.reserve(text.size());
  for (const char c : text) {
    const bool control = static_cast<unsigned char>(c) < ' ' && (in_attribute || (c != '\n' && c != '\t'));
    if (c == '&') {
      escaped += "&amp;";
    } else if (c == '<') {
      escaped += "&lt;";
    } else if (c == '>') {
      escaped += "&gt;";
    } else if (c == '"' && in_attribute) {
      escaped += "&quot;";
    } else if (!control) {
      escaped += c;
    } else if (c != '\0') {
      escaped += "&#" + std::to_string(static_cast<int>(c)) + ";";
    }
  }
  return escaped;
}

}  // namespace

std::string without_control_characters(std::string text) {
  for (char& c : text) {
    if (static_cast<unsigned char>(c) < ' ' && c != '\n') c = ' ';
  }
  return text;
}

std::string escape_xml_text(std::string_view text) { return escape(text, false); }
std::string escape_xml_attribute(std::string_view text) { return escape(text, true); }

}  // namespace stile
