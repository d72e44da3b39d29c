#include "runtime/screens/panel_data.hpp"

#include <algorithm>
#include <cmath>

#include "common/bytes.hpp"
#include "common/error.hpp"
#include "common/text.hpp"

namespace stile {

PanelIndex::PanelIndex(const Panel& compiled) : panel(compiled), display(display_of(compiled.settings)) {
  languages.emplace_back(panel.settings.get("language").empty() ? "en" : panel.settings.get("language"));
  for (const PanelItem& item : panel.items) {
    const PanelPart& part = item.head;
    if (part.kind == "translation") {
      const std::string language(part.get("language"));
      if (std::find(languages.begin(), languages.end(), language) == languages.end()) languages.push_back(language);
      if (!part.get("text").empty()) translations_[{language, std::string(part.get("source"))}] = part.get("text");
    } else if (part.kind == "entry") {
      const double highest = std::clamp(parse_number(part.get("up-to")).value_or(0), 0.0, 1e18);
      tables_[fold_case(part.get("table"))].emplace_back(static_cast<std::uint64_t>(highest), part.get("text"));
    } else if (part.kind == "picture") {
      try {
        pictures_[fold_case(part.get("name"))] = std::make_shared<const PictureData>(
            read_picture(std::string(part.get("name")), from_base64(part.get("data"))));
      } catch (const Error&) {
        // The compiler has said what is wrong with it, and it shows as missing.
        continue;
      }
    }
  }
  for (auto& [name, entries] : tables_) std::sort(entries.begin(), entries.end());
}

std::string PanelIndex::translate(std::string_view text, const std::string& language) const {
  const auto found = translations_.empty() ? translations_.end() : translations_.find({language, std::string(text)});
  return found == translations_.end() ? std::string(text) : found->second;
}

const std::vector<std::pair<std::uint64_t, std::string>>& PanelIndex::table(std::string_view name) const {
  static const std::vector<std::pair<std::uint64_t, std::string>> empty;
  const auto found = tables_.find(fold_case(name));
  return found == tables_.end() ? empty : found->second;
}

std::shared_ptr<const PictureData> PanelIndex::picture(std::string_view name) const {
  const auto found = pictures_.find(fold_case(trim(name)));
  return found == pictures_.end() ? nullptr : found->second;
}

const PanelPage* PanelIndex::screen(std::int64_t number) const {
  const std::string wanted = std::to_string(number);
  const auto found = std::find_if(panel.pages.begin(), panel.pages.end(), [&](const PanelPage& page) {
    return page.head.kind == "screen" && page.head.get("number") == wanted;
  });
  return found == panel.pages.end() ? nullptr : &*found;
}

const PanelPage* PanelIndex::popup(std::string_view name) const {
  const auto found = std::find_if(panel.pages.begin(), panel.pages.end(), [&](const PanelPage& page) {
    return page.head.kind == "popup" && same_name(page.head.get("name"), name);
  });
  return found == panel.pages.end() ? nullptr : &*found;
}

std::vector<TrendPoint> PanelData::trend(const PanelItem& object, std::size_t pen, std::int64_t from, std::int64_t to,
                                         int /*columns*/) const {
  constexpr int count = 40;
  const double low = parse_number(object.head.get("min")).value_or(0),
               high = parse_number(object.head.get("max")).value_or(100);
  std::vector<TrendPoint> points;
  for (int at = 0; at <= count; ++at)
    points.push_back({from + (to - from) * at / count,
                      low + (high - low) * (0.5 + 0.3 * std::sin(at / 5.0 + 2.0 * static_cast<double>(pen)))});
  return points;
}

std::vector<AlarmRow> PanelData::alarms() const {
  return {{.name = "Sample",
           .text = "An alarm shows here",
           .priority = 1,
           .group = 0,
           .time = day / 2,
           .active = true,
           .event = "raised"}};
}

std::vector<AlarmRow> PanelData::alarm_history(std::size_t /*skipped*/, std::size_t /*count*/) const {
  return alarms();
}

}  // namespace stile
