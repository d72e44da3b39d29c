#include "runtime/screens/frames.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

#include "common/bytes.hpp"
#include "common/error.hpp"
#include "runtime/screens/colours.hpp"

namespace stile {
namespace {

using Json = nlohmann::json;

std::string text_of(const Json& json) { return json.dump(-1, ' ', false, Json::error_handler_t::replace); }

Json rounded(double value) {
  const double tenths = std::isfinite(value) ? std::round(std::clamp(value, -1e6, 1e6) * 10) : 0;
  return std::fmod(tenths, 10) == 0 ? Json(static_cast<int>(tenths / 10)) : Json(tenths / 10);
}

Json json_of(const Rect& rect) { return {rounded(rect.x), rounded(rect.y), rounded(rect.width), rounded(rect.height)}; }

struct ShapeWriter {
  static Json painted(Json shape, Ink fill, const Stroke& stroke) {
    if (fill != Ink::None) shape["fill"] = light_theme().css(fill);
    if (stroke.ink != Ink::None)
      shape.update({{"stroke", light_theme().css(stroke.ink)}, {"width", rounded(stroke.width)}});
    if (stroke.dashed) shape["dashed"] = true;
    return shape;
  }
  Json operator()(const Path& path) const {
    Json points = Json::array();
    for (const Point point : path.points) points.insert(points.end(), {rounded(point.x), rounded(point.y)});
    return painted({{path.curved ? "curve" : "line", points}}, path.fill, path.stroke);
  }
  Json operator()(const Box& box) const {
    return painted({{"box", json_of(box.rect)}, {"radius", rounded(box.radius)}}, box.fill, box.stroke);
  }
  Json operator()(const Text& text) const {
    Json shape{{"text", text.text},
               {"box", json_of(text.rect)},
               {"size", rounded(text.shown_size())},
               {"font", text.font},
               {"align", text.align}};
    if (text.vertical) shape["vertical"] = true;
    return painted(shape, text.ink, {});
  }
  Json operator()(const Picture& picture) const {
    return {{"picture", picture.data->name}, {"box", json_of(picture.rect)}, {"mono", picture.mono}};
  }
};

Shape shape_of(const Json& json, const std::map<std::string, std::shared_ptr<const PictureData>>& pictures) {
  const auto ink = [&](const char* name) { return hue::parse(json.value(name, "none")).value_or(Ink::None); };
  const Stroke stroke{ink("stroke"), json.value("width", 1.0), json.value("dashed", false)};
  if (!json.contains("box")) {
    Path path{{}, stroke, ink("fill"), json.contains("curve")};
    const std::vector<double> numbers = json.at(path.curved ? "curve" : "line");
    for (std::size_t at = 0; at + 1 < numbers.size(); at += 2) path.points.push_back({numbers[at], numbers[at + 1]});
    if (path.points.empty() || (path.curved && path.points.size() % 3 != 1)) fail("a line lacks points");
    return path;
  }
  const Json& box = json["box"];
  const Rect rect{box.at(0), box.at(1), box.at(2), box.at(3)};
  if (json.contains("picture")) return Picture{rect, pictures.at(json["picture"]), json.at("mono")};
  if (!json.contains("text")) return Box{rect, ink("fill"), stroke, json.at("radius")};
  return Text{json["text"],
              rect,
              std::min(json.at("font").get<Font>(), Font::Code),
              ink("fill"),
              json.at("align"),
              std::clamp<double>(json.at("size"), 1, 1000),
              json.value("vertical", false)};
}

}  // namespace

std::string layer_json(const Scene& scene) {
  Json shapes = Json::array();
  for (const Shape& shape : scene.shapes()) shapes.push_back(std::visit(ShapeWriter(), shape));
  return text_of(shapes);
}

std::string FrameWriter::frame(Point size, const std::string& title, std::uint64_t view, const Layers& layers) {
  Json head = Json::object();
  if (std::exchange(head_, {size, title, view}) != head_)
    head = {{"size", {size.x, size.y}}, {"title", title}, {"view", view}};
  if (!std::equal(order_.begin(), order_.end(), layers.begin(), layers.end(),
                  [](const std::string& key, const auto& layer) { return key == layer.key; })) {
    order_.clear();
    std::map<std::string, std::string> kept;
    for (const auto& layer : layers) {
      order_.push_back(layer.key);
      kept.insert(sent_.extract(layer.key));
    }
    sent_ = std::move(kept);
    head["order"] = order_;
  }
  std::string changed;
  for (const auto& [key, scene, json] : layers) {
    std::string shapes = !scene ? "" : json ? *json : layer_json(*scene);
    if (!scene || sent_[key] == shapes) continue;
    changed += fmt::format("{}\"{}\":{}", changed.empty() ? "" : ",", key, shapes);
    sent_[key] = std::move(shapes);
    for (const Shape& shape : scene->shapes()) {
      const auto* picture = std::get_if<Picture>(&shape);
      if (picture && std::exchange(pictures_[picture->data->name], picture->data) != picture->data)
        head["pictures"][picture->data->name] = data_address(*picture->data);
    }
  }
  if (!file_.first.empty()) head["file"] = std::exchange(file_, {});
  if (head.empty() && changed.empty()) return "";
  return fmt::format("{{\"layers\":{{{}}}{}{}", changed, head.empty() ? "" : ",", text_of(head).substr(1));
}

void FrameMirror::apply(std::string_view frame) {
  try {
    const Json json = Json::parse(frame.empty() ? "{}" : frame), pictures = json.value("pictures", Json::object()),
               layers = json.value("layers", Json::object());
    if (json.contains("size")) size_ = {json["size"].at(0), json["size"].at(1)};
    view_ = json.value("view", view_);
    if (json.contains("order")) order_ = json["order"].get<std::vector<std::string>>();
    if (json.contains("file")) file_ = json["file"].get<std::pair<std::string, std::string>>();
    for (const auto& [name, address] : pictures.items()) {
      const auto& text = address.get_ref<const std::string&>();
      pictures_[name] =
          std::make_shared<const PictureData>(read_picture(name, from_base64(text.substr(text.find(',') + 1))));
    }
    for (const auto& [key, shapes] : layers.items()) {
      layers_[key].clear();
      for (const Json& shape : shapes) layers_[key].push_back(shape_of(shape, pictures_));
    }
  } catch (const std::exception& error) {
    fail("the panel's frame is malformed: {}", error.what());
  }
}

Scene FrameMirror::scene() const {
  Scene whole(estimated_metrics());
  whole.size = size_;
  for (const std::string& key : order_) {
    const auto layer = layers_.find(key);
    for (const Shape& shape : layer == layers_.end() ? std::vector<Shape>() : layer->second) whole.add(shape);
  }
  return whole;
}

}  // namespace stile
