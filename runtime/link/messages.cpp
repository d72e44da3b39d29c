#include "runtime/link/messages.hpp"

#include <array>

#include "common/error.hpp"

namespace nlohmann {

template <typename T>
struct adl_serializer<std::optional<T>> {
  static void to_json(json& out, const std::optional<T>& value) { out = value ? json(*value) : json(nullptr); }
  static void from_json(const json& in, std::optional<T>& value) {
    value = in.is_null() ? std::nullopt : std::optional(in.get<T>());
  }
};

}  // namespace nlohmann

namespace stile {
namespace {

constexpr std::array<std::string_view, 3> mode_words{"idle", "do-io", "run"};

}  // namespace

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(ControllerFault, message, program, number)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(ProbeRange, program, first, count, instance)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Reading, type, value, terminal, forced, error)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(ControllerStatus, mode, project, fingerprint, scans, overruns,
                                                mean_scan_time, longest_scan_time, fault, diagnostics, forces)

std::string message_text(const Json& message) { return message.dump(-1, ' ', false, Json::error_handler_t::replace); }

void to_json(Json& json, Mode mode) { json = mode_words[static_cast<std::size_t>(mode)]; }

void from_json(const Json& json, Mode& mode) {
  const auto* const found = std::find(mode_words.begin(), mode_words.end(), json.get<std::string>());
  if (found == mode_words.end()) fail("the mode must be idle, do-io or run");
  mode = static_cast<Mode>(found - mode_words.begin());
}

void to_json(Json& json, const Assignment& assignment) {
  json = {{"name", assignment.name}, {"value", assignment.value}};
}

void from_json(const Json& json, Assignment& assignment) {
  json.at("name").get_to(assignment.name);
  json.at("value").get_to(assignment.value);
}

void to_json(Json& json, const SampleRequest& request) {
  json = {{"names", request.names}, {"probes", request.probes}};
}

void from_json(const Json& json, SampleRequest& request) {
  if (json.contains("names")) json["names"].get_to(request.names);
  if (json.contains("probes")) json["probes"].get_to(request.probes);
}

void to_json(Json& json, const Sample& sample) {
  json = {{"status", sample.status}, {"readings", sample.readings}, {"probes", sample.probes}};
}

void from_json(const Json& json, Sample& sample) {
  json.at("status").get_to(sample.status);
  json.at("readings").get_to(sample.readings);
  json.at("probes").get_to(sample.probes);
}

}  // namespace stile
