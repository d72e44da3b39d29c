#include "editors/control/tuning_scene.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "common/translation.hpp"
#include "editors/trace/plot.hpp"

namespace stile {
namespace {

constexpr double margin = 12, line = 18;

std::vector<Point> series(std::span<const LoopSample> samples, double LoopSample::*signal, Point offset = {}) {
  std::vector<Point> points;
  for (const LoopSample& sample : samples) points.push_back(offset + Point{sample.time, sample.*signal});
  return points;
}

std::span<const LoopSample> since(const Response& trend, double time) {
  return {std::partition_point(trend.begin(), trend.end(), [&](const LoopSample& each) { return each.time < time; }),
          trend.end()};
}

std::array<std::string, 4> cells_of(const ResponseIndices& indices) {
  // What is left of a decay is not an error worth a figure.
  return {indices.static_error < indices.peak_error / 500 ? "0" : figure(indices.static_error),
          figure(indices.peak_error), indices.settling_time ? figure(*indices.settling_time) + " s" : "not yet",
          fmt::format("{:.0f} %", indices.overshoot)};
}

constexpr std::array<const char*, 4> index_names{"Static error", "Peak error", "Settling time", "Overshoot"};

void paint_trend(TuningScene& made, const TuningView& view, const Rect& room, double span) {
  Scene& scene = made.scene;
  const double last = view.trend.empty() ? 0 : view.trend.back().time,
               first = view.trend.empty() ? 0 : view.trend.front().time;
  made.from = span > 0 ? std::max(last - span, first) : first;
  made.to = std::max(last, made.from + (span > 0 ? span : 30));
  const std::span<const LoopSample> shown = since(view.trend, made.from),
                                    measured = since(view.trend, view.measured_from);
  ValueRange process, output;
  for (const LoopSample& sample : shown) {
    for (const double value : {sample.sp, sample.pv}) process.take(value);
    output.take(sample.cv);
  }
  const double height = room.height - line - 2;
  Plot upper(scene, {room.x, room.y, room.width, 0.64 * height}, {made.from, made.to}, process.padded(2), false);
  Plot lower(scene, {room.x, room.y + 0.64 * height, room.width, 0.36 * height}, {made.from, made.to},
             output.padded(2));
  upper.curve(series(shown, &LoopSample::sp), {Ink::Dim, 1.3, true}, "SP");
  upper.curve(series(shown, &LoopSample::pv), {view.is_stale ? Ink::Faint : Ink::Accent, 1.8}, "PV");
  if (!view.fitted.empty()) upper.curve(view.fitted, {Ink::Warning, 1.8, true}, tr("Model"));
  lower.curve(series(shown, &LoopSample::cv), {view.is_stale ? Ink::Faint : Ink::Power, 1.6}, "CV");
  made.trend_area = upper.area.joined(lower.area);
  scene.tip(made.trend_area, tr("Click to measure the response from here on"));
  if (measured.size() < 2) return;
  upper.marker(measured[0].time, tr("measured from here"), Ink::Dim);
  std::string text = tr("Measured:");
  const auto cells = cells_of(indices_of(measured));
  for (std::size_t index = 0; index < cells.size(); ++index)
    text += fmt::format("     {} {}", index_names[index], cells[index]);
  scene.text(text, {upper.area.x, room.bottom() - line, upper.area.width, line}, Font::Body, Ink::Text);
}

void paint_indices(Scene& scene, const Prediction& prediction, Rect row) {
  const double column = (row.width - 74) / 4;
  const auto paint_row = [&](const char* name, const auto& cells, Font font, Ink ink) {
    scene.text(tr(name), {row.x, row.y, 74, row.height}, Font::Small, Ink::Dim);
    for (std::size_t index = 0; index < cells.size(); ++index)
      scene.text(tr(cells[index]), {row.x + 74 + column * static_cast<double>(index), row.y, column, row.height}, font,
                 ink, Align::Right);
    row.y += row.height;
  };
  paint_row("", index_names, Font::Small, Ink::Dim);
  paint_row("SP step", cells_of(indices_of(prediction.to_set_point)), Font::Small, Ink::Text);
  paint_row("Load step", cells_of(indices_of(prediction.to_load)), Font::Small, Ink::Text);
}

void paint_forecast(Scene& scene, const char* title, const Forecast& forecast, const Rect& room, ValueRange values,
                    double duration, Ink ink) {
  const Prediction& prediction = forecast.prediction;
  scene.text(fmt::format("{}: {}", tr(title), describe(forecast.gains)), {room.x + 50, room.y, room.width - 62, line},
             Font::Strong, ink);
  Plot plot(scene, {room.x, room.y + line + 2, room.width, room.height - line - 50}, {0, duration}, values);
  plot.curve(series(prediction.to_set_point, &LoopSample::sp), {Ink::Dim, 1, true});
  plot.curve(series(prediction.to_set_point, &LoopSample::pv), {ink, 1.8}, tr("SP step"));
  plot.curve(series(prediction.to_load, &LoopSample::pv), {Ink::Address, 1.5}, tr("Load step"));
  const Rect row{plot.area.x, room.bottom() - 48, plot.area.width, 16};
  prediction.is_stable
      ? paint_indices(scene, prediction, row)
      : scene.text(tr("On the model, this is unstable."), row.moved({0, 12}), Font::Strong, Ink::Error);
}

}  // namespace

std::string figure(double value) {
  const double size = std::abs(value);
  if (size != 0 && (size < 1e-3 || size >= 1e6)) return fmt::format("{:.2e}", value);
  return fmt::format("{:.{}f}", value,
                     size == 0 ? 0 : std::clamp(2 - static_cast<int>(std::floor(std::log10(size))), 0, 5));
}

std::string describe(const Gains& gains) {
  return "Kp " + figure(gains.kp) + (gains.ti > 0 ? ", Ti " + figure(gains.ti) + " s" : "") +
         (gains.td > 0 ? ", Td " + figure(gains.td) + " s" : "");
}

TuningScene tuning_scene(const TuningView& view, Point size, double span, const TextMetrics& metrics) {
  TuningScene made{Scene(metrics)};
  Scene& scene = made.scene;
  scene.size = size;
  scene.text(tr(view.status), {margin, 4, size.x - 2 * margin, line}, Font::Strong,
             view.is_trouble ? Ink::Error : Ink::Text);
  const double split = view.present ? std::round(size.y * 0.53) : size.y - line - 10;
  paint_trend(made, view, {0, line + 10, size.x, split - line - 12}, span);
  scene.line({0, split + 0.5}, {size.x, split + 0.5}, {Ink::Rule});
  scene.text(
      tr(view.model.empty()
             ? "Run an experiment to get a model of the plant, new settings, and a forecast of what they would do."
             : view.model),
      {margin, split + 5, size.x - 2 * margin, line}, Font::Body, view.model.empty() ? Ink::Dim : Ink::Text);
  if (!view.present) return made;

  // One scale for both, and one that an unstable loop does not flatten the other on.
  ValueRange values{0, 0};
  double duration = 1;
  for (const auto* forecast : {&view.present, &view.proposed}) {
    if (!*forecast) continue;
    const Prediction& prediction = (*forecast)->prediction;
    const double reach = 2.2 * std::abs(prediction.to_set_point[0].sp);
    duration = std::max(duration, prediction.to_load.back().time);
    for (const Response* response : {&prediction.to_set_point, &prediction.to_load}) {
      for (const LoopSample& sample : *response)
        values.take(prediction.is_stable ? sample.pv : std::clamp(sample.pv, -reach, reach));
    }
  }
  values.high += (values.high - values.low) * 0.12;
  const Rect left{0, split + line + 10, size.x / 2, size.y - split - line - 14};
  paint_forecast(scene, "Now", *view.present, left, values.padded(0), duration, Ink::Line);
  if (view.proposed)
    paint_forecast(scene, "New", *view.proposed, left.moved({left.width, 0}), values.padded(0), duration, Ink::Accent);
  return made;
}

}  // namespace stile
