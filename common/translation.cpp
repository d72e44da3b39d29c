#include "common/translation.hpp"

#include <algorithm>
#include <memory>
#include <mutex>

#include "common/files.hpp"
#include "common/installation.hpp"
#include "common/phrasebook.hpp"
#include "common/text.hpp"

namespace stile {
namespace {

std::unique_ptr<const Phrasebook> phrasebook;
// Panes ask for the same texts at every repaint.
std::mutex recent_mutex;
std::unordered_map<std::string, std::string> recent;

}  // namespace

std::vector<Language> installed_languages() {
  std::vector<Language> all{{"en", "English"}};
  std::error_code none_installed;
  for (const auto& entry : std::filesystem::directory_iterator(data_folder("translations"), none_installed)) {
    if (entry.path().extension() != ".mo") continue;
    const std::string bytes = read_file(entry.path());
    all.push_back({entry.path().stem().string(), header_field(bytes, "X-Language-Name")});
  }
  std::sort(all.begin() + 1, all.end(), [](const Language& a, const Language& b) { return a.code < b.code; });
  return all;
}

void use_language(const std::string& code) {
  const std::filesystem::path file = data_folder("translations") / (code + ".mo");
  phrasebook = is_name(code) && std::filesystem::exists(file) ? std::make_unique<Phrasebook>(read_file(file)) : nullptr;
  recent.clear();
}

std::string tr(std::string_view english) {
  constexpr std::size_t most_remembered = 20'000;
  if (!phrasebook || english.empty()) return std::string(english);
  const std::scoped_lock lock(recent_mutex);
  if (recent.size() > most_remembered) recent.clear();
  const auto [entry, is_new] = recent.try_emplace(std::string(english));
  if (is_new) entry->second = phrasebook->translate(english);
  return entry->second;
}

}  // namespace stile
