#include "editors/trace/trace_scene.hpp"

#include <algorithm>
#include <cmath>

#include "common/error.hpp"
#include "common/table.hpp"
#include "common/text.hpp"
#include "common/translation.hpp"
#include "drawing/svg.hpp"
#include "editors/trace/plot.hpp"
#include "runtime/memory/scalar_text.hpp"

namespace stile {
namespace {

constexpr std::array cursor_inks{Ink::Address, Ink::Warning};
constexpr std::array cursor_names{"A", "B"};

double share_of(const TraceChannel& channel) { return channel.type == Scalar::Bool ? 1 : 2.5; }

std::string seconds_text(double time, double step) {
  const bool in_milliseconds = step < 0.1;
  const double scale = in_milliseconds ? 1000 : 1;
  const int decimals = std::clamp(static_cast<int>(std::ceil(-std::log10(step * scale) - 1e-9)), 0, 6);
  return fmt::format("{:.{}f} {}", time * scale + 0.0, decimals, in_milliseconds ? "ms" : "s");
}

class TracePainter {
 public:
  TracePainter(const TraceView& view, Scene& scene)
      : view_(view), trace_(view.trace), scene_(scene), plot_(view.plot()) {}

  void paint() {
    first_ = std::max<std::size_t>(view_.sample_at(plot_.x), 1) - 1;
    last_ = std::min(view_.sample_at(plot_.right()) + 1, trace_.size() - 1);
    axis();
    double total = 0;
    for (const TraceChannel& channel : trace_.channels) total += share_of(channel);
    Rect lane{plot_.x, plot_.y, plot_.width, 0};
    for (std::size_t channel = 0; channel < trace_.channels.size(); ++channel) {
      lane.height = std::min(plot_.height / total, 60.0) * share_of(trace_.channels[channel]);
      paint_lane(channel, lane);
      lane.y += lane.height;
    }
    markers();
  }

 private:
  double x_of(std::size_t sample) const {
    return std::clamp(view_.x_of(view_.time_of(sample)), plot_.x, plot_.right());
  }
  Scalar type_of(std::size_t channel) const { return trace_.channels[channel].type; }
  double number(std::size_t sample, std::size_t channel) const {
    return real_value(type_of(channel), trace_.value(sample, channel));
  }
  std::string shown(std::size_t sample, std::size_t channel) const {
    return format_plain(type_of(channel), trace_.value(sample, channel));
  }

  void axis() {
    const auto [from, to] = view_.span();
    const double step = round_step(to - from, plot_.width / 90);
    for (auto tick = static_cast<std::int64_t>(std::ceil(from / step)); static_cast<double>(tick) * step <= to;
         ++tick) {
      const double time = static_cast<double>(tick) * step, x = std::round(view_.x_of(time)) + 0.5;
      scene_.line({x, plot_.y}, {x, plot_.bottom() + 3}, {Ink::Rule});
      if (x + 30 < view_.size.x)
        scene_.text(seconds_text(time, step), {x - 42, plot_.bottom() + 4, 84, 16}, Font::Small, Ink::Dim,
                    Align::Centre);
    }
  }

  void paint_lane(std::size_t channel, const Rect& lane) {
    const bool is_bit = type_of(channel) == Scalar::Bool;
    std::optional<std::size_t> lowest, highest;
    for (std::size_t sample = first_; sample <= last_ && !is_bit; ++sample) {
      if (!std::isfinite(number(sample, channel))) continue;
      if (!lowest || number(sample, channel) < number(*lowest, channel)) lowest = sample;
      if (!highest || number(sample, channel) > number(*highest, channel)) highest = sample;
    }
    scene_.line({0, std::round(lane.bottom()) - 0.5}, {plot_.right(), std::round(lane.bottom()) - 0.5}, {Ink::Rule});
    curve(channel, lane.inset(0, std::min(lane.height / 5, 7.0)), lowest ? number(*lowest, channel) : 0,
          highest ? number(*highest, channel) : 1);
    const bool has_room = lane.height >= 46 && lowest;
    if (has_room) {
      scene_.text(shown(*highest, channel), {plot_.x - 100, lane.y + 1, 94, 14}, Font::Small, Ink::Dim, Align::Right);
      scene_.text(shown(*lowest, channel), {plot_.x - 100, lane.bottom() - 15, 94, 14}, Font::Small, Ink::Dim,
                  Align::Right);
    }
    double right = plot_.x - 6;
    for (std::size_t cursor = view_.cursors.size(); cursor-- > 0;) {
      const std::optional<std::size_t> sample = view_.sample_of(view_.cursors[cursor]);
      if (!sample) continue;
      const double width = std::min(scene_.metrics().width(shown(*sample, channel), Font::SmallStrong), 64.0);
      scene_.text(shown(*sample, channel), {right - width, lane.centre().y - 7, width, 14}, Font::SmallStrong,
                  cursor_inks[cursor], Align::Right);
      right -= width + 8;
    }
    scene_.text(trace_.channels[channel].name, {8, lane.centre().y - 8, right - 8, 16}, Font::Body, Ink::Text);
  }

  /// The samples in one column of pixels become one stroke from their lowest to their highest.
  void curve(std::size_t channel, const Rect& room, double low, double high) {
    Path path{{}, {type_of(channel) == Scalar::Bool ? Ink::Power : Ink::Accent, 1.5}};
    const auto end_at = [&](double x) {
      if (path.points.empty()) return;
      path.points.push_back({x, path.points.back().y});
      scene_.path({std::exchange(path.points, {}), path.stroke});
    };
    for (std::size_t sample = first_; sample <= last_;) {
      const double x = x_of(sample);
      double top = HUGE_VAL, bottom = -HUGE_VAL, y = NAN;
      for (; sample <= last_ && x_of(sample) < x + 1; ++sample) {
        // Halved, so that the widest range of LREAL does not overflow.
        const double value = number(sample, channel),
                     share = high > low ? (value / 2 - low / 2) / (high / 2 - low / 2) : 0.5;
        y = std::isfinite(value) ? room.bottom() - share * room.height : NAN;
        top = std::fmin(top, y);
        bottom = std::fmax(bottom, y);
      }
      if (top <= bottom && (path.points.empty() || top != bottom || top != path.points.back().y)) {
        if (!path.points.empty()) path.points.push_back({x, path.points.back().y});
        if (top != bottom) path.points.insert(path.points.end(), {{x, top}, {x, bottom}});
        path.points.push_back({x, std::isnan(y) ? bottom : y});
      }
      if (std::isnan(y)) end_at(x);
    }
    end_at(plot_.right());
  }

  void marker(std::optional<std::size_t> sample, std::string_view name, Stroke stroke) {
    const double x = sample ? view_.x_of(view_.time_of(*sample)) : -1;
    if (x < plot_.x - 0.5 || x > plot_.right() + 0.5) return;
    scene_.line({x, plot_.y - 2}, {x, plot_.bottom()}, stroke);
    scene_.box({x - 7, 7, 14, 15}, stroke.ink, {}, 3);
    scene_.text(name, {x - 7, 7, 14, 15}, Font::SmallStrong, Ink::Paper, Align::Centre);
  }

  void markers() {
    marker(view_.sample_of(trace_.trigger_scan), "T", {Ink::Error, 1, true});
    const std::array samples{view_.sample_of(view_.cursors[0]), view_.sample_of(view_.cursors[1])};
    for (std::size_t cursor = 0; cursor < samples.size(); ++cursor)
      marker(samples[cursor], cursor_names[cursor], {cursor_inks[cursor]});
    std::string text = count_of(trace_.size(), "scan");
    if (samples[0] && samples[1]) {
      const auto [first, last] = std::minmax(*samples[0], *samples[1]);
      text = fmt::format("A to B: {}, {:.1f} ms", count_of(last - first, "scan"),
                         1000 * (view_.time_of(last) - view_.time_of(first)));
    } else if (const std::optional<std::size_t> sample = samples[0] ? samples[0] : samples[1]) {
      text = fmt::format("Scan {}, {:.1f} ms", trace_.scans[*sample], 1000 * view_.time_of(*sample));
    }
    scene_.text(tr(text), {8, 5, plot_.x - 16, 16}, Font::Small, Ink::Dim);
  }

  const TraceView& view_;
  const Trace& trace_;
  Scene& scene_;
  Rect plot_;
  std::size_t first_ = 0;
  std::size_t last_ = 0;
};

}  // namespace

Scene trace_scene(const TraceView& view, const TextMetrics& metrics) {
  Scene scene(metrics);
  scene.size = view.size;
  if (view.trace.size() > 0) TracePainter(view, scene).paint();
  return scene;
}

std::string trace_svg(const Trace& trace) {
  TraceView view(trace);
  view.size = {1200, 46};
  for (const TraceChannel& channel : trace.channels) view.size.y += 36 * share_of(channel);
  return to_svg(trace_scene(view, estimated_metrics()), light_theme());
}

std::string trace_csv(const Trace& trace) {
  const TraceView view(trace);
  std::string csv = "scan,ms";
  for (const TraceChannel& channel : trace.channels) csv += "," + csv_cell(inert_in_spreadsheets(channel.name));
  for (std::size_t sample = 0; sample < trace.size(); ++sample) {
    csv += fmt::format("\n{},{:.3f}", trace.scans[sample], 1000 * view.time_of(sample));
    for (std::size_t channel = 0; channel < trace.channels.size(); ++channel) {
      const std::string value = format_plain(trace.channels[channel].type, trace.value(sample, channel));
      csv += "," + csv_cell(is_character(trace.channels[channel].type) ? inert_in_spreadsheets(value) : value);
    }
  }
  return csv + "\n";
}

}  // namespace stile
