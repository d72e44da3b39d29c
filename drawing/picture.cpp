#include "drawing/picture.hpp"

#include <tinyxml2.h>

#include <charconv>
#include <vector>

#include "common/bytes.hpp"
#include "common/encoding.hpp"
#include "common/error.hpp"
#include "common/text.hpp"

namespace stile {
namespace {

Point png_size(std::string_view bytes) {
  constexpr std::size_t width_at = 16;
  if (bytes.size() < 45 || bytes.substr(12, 4) != "IHDR" || bytes.rfind("IEND") == std::string_view::npos)
    fail("the PNG is cut short or damaged");
  const auto number = [&](std::size_t at) {
    double value = 0;
    for (const char byte : bytes.substr(at, 4)) value = value * 256 + static_cast<unsigned char>(byte);
    return value;
  };
  return {number(width_at), number(width_at + 4)};
}

std::vector<double> numbers_in(const char* text) {
  std::vector<double> numbers;
  for (std::string_view rest = text ? text : ""; !rest.empty() && rest.find('%') == std::string_view::npos;) {
    double value = 0;
    const auto [end, error] = std::from_chars(rest.data(), rest.data() + rest.size(), value);
    if (error == std::errc()) numbers.push_back(value);
    rest.remove_prefix(error == std::errc() ? end - rest.data() : 1);
  }
  return numbers;
}

Point svg_size(const std::string& name, std::string_view bytes) {
  const std::string text = decode_text(bytes, name);
  tinyxml2::XMLDocument document;
  if (document.Parse(text.data(), text.size()) != tinyxml2::XML_SUCCESS || !document.RootElement() ||
      !std::string_view(document.RootElement()->Name()).ends_with("svg"))
    fail("it is neither a PNG nor a well-formed SVG");
  const std::vector<double> width = numbers_in(document.RootElement()->Attribute("width")),
                            height = numbers_in(document.RootElement()->Attribute("height")),
                            view = numbers_in(document.RootElement()->Attribute("viewBox"));
  return !width.empty() && !height.empty() ? Point{width[0], height[0]}
         : view.size() == 4                ? Point{view[2], view[3]}
                                           : Point{300, 150};
}

}  // namespace

PictureData read_picture(std::string name, std::string bytes) {
  if (bytes.size() > max_picture_bytes)
    fail("it takes {} kB, and a picture may take {} kB", (bytes.size() + 1023) >> 10, max_picture_bytes >> 10);
  const bool is_svg = !bytes.starts_with("\x89PNG\r\n\x1A\n");
  if (is_svg && bytes.find('<') == std::string::npos) fail("it is neither a PNG nor an SVG");
  const Point size = is_svg ? svg_size(name, bytes) : png_size(bytes);
  if (!(size.x > 0 && size.y > 0 && size.x <= max_picture_side && size.y <= max_picture_side))
    fail("it is {} by {} pixels, and a picture may be up to {} each way", size.x, size.y, max_picture_side);
  return {std::move(name), std::move(bytes), is_svg, size};
}

std::string data_address(const PictureData& picture) {
  return fmt::format("data:image/{};base64,{}", picture.is_svg ? "svg+xml" : "png", to_base64(picture.bytes));
}

}  // namespace stile
