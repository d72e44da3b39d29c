#include "project/xml_document.hpp"

#include <algorithm>

#include "common/problem_codes.hpp"
#include "common/text.hpp"

namespace stile {
namespace {

int line_of(std::string_view text, std::size_t position) {
  return 1 + static_cast<int>(std::count(text.begin(), text.begin() + position, '\n'));
}

[[noreturn]] void refuse_xml(const tinyxml2::XMLDocument& document, std::string_view text, std::string_view file,
                             std::string_view kind) {
  if (text.find("<project") == std::string_view::npos && !trim(text).starts_with("<?xml")) {
    throw FileError(file, 1, Code::FileForeign, fmt::format("this is not {}: it has no <project> element", kind));
  }
  if (const std::size_t marker = text.find("\n<<<<<<< "); marker != std::string_view::npos)
    throw FileError(file, line_of(text, marker + 1), Code::FileMalformed,
                    "a merge has left a conflict here; keep the right lines, and delete the rest and the markers");
  if (document.ErrorID() == tinyxml2::XML_ELEMENT_DEPTH_EXCEEDED) {
    throw FileError(file, document.ErrorLineNum(), Code::TooLarge, "XML elements nest deeper than the limit of 98");
  }
  if (text.find("project>") == std::string_view::npos) {
    throw FileError(file, line_of(text, text.find_last_not_of(" \t\n")), Code::FileMalformed,
                    "the file is cut short: it ends before </project>");
  }
  std::string_view cause = "the XML is malformed here; in text, write '<' as &lt;";
  if (document.ErrorID() == tinyxml2::XML_ERROR_MISMATCHED_ELEMENT) {
    cause = "the element that starts here is not closed by a matching end tag";
  } else if (document.ErrorID() == tinyxml2::XML_ERROR_PARSING_ATTRIBUTE) {
    cause = "an attribute is malformed, unquoted or given twice";
  }
  throw FileError(file, document.ErrorLineNum(), Code::FileMalformed, cause);
}

}  // namespace

const tinyxml2::XMLElement& parse_xml_project(tinyxml2::XMLDocument& document, std::string_view text,
                                              std::string_view file, std::string_view kind) {
  if (trim(text).empty()) throw FileError(file, 1, Code::FileMalformed, "the file is empty");
  if (const std::size_t entity = text.substr(0, text.find("<project")).find("<!ENTITY");
      entity != std::string_view::npos)
    throw FileError(file, line_of(text, entity), Code::FileMalformed,
                    "the file declares XML entities, which are never fetched or expanded");
  if (document.Parse(text.data(), text.size()) != tinyxml2::XML_SUCCESS || !document.RootElement())
    refuse_xml(document, text, file, kind);
  const tinyxml2::XMLElement& top = *document.RootElement();
  if (local_name(top) != "project")
    throw FileError(file, top.GetLineNum(), Code::FileForeign,
                    fmt::format("this is not {}: it starts with <{}>", kind, excerpt(top.Name())));
  for (const tinyxml2::XMLNode* node = document.FirstChild(); node; node = node->NextSibling()) {
    if (node != &top && (node->ToElement() || node->ToText()))
      throw FileError(file, node->GetLineNum(), Code::FileMalformed, "there is content outside <project>");
  }
  return top;
}

std::string_view local_name(const tinyxml2::XMLElement& element) {
  const std::string_view name = element.Name();
  return name.substr(name.find(':') + 1);
}

}  // namespace stile
