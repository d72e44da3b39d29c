#pragma once

#include <string>
#include <string_view>

namespace stile {

/// With a space for each control character but a line break. Other tools' XML readers refuse them in any form.
std::string without_control_characters(std::string text);

/// Users' text as the content of an XML element.
std::string escape_xml_text(std::string_view text);
/// Users' text as the value of an attribute in double quotes, line breaks included.
std::string escape_xml_attribute(std::string_view text);

}  // namespace stile
