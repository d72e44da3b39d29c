#pragma once

#include <nlohmann/json.hpp>

#include "runtime/link/controller_api.hpp"

// The JSON form of each record, for the two ends of the link alone.

namespace stile {

using Json = nlohmann::json;

/// Text that is not UTF-8 is replaced rather than refused.
std::string message_text(const Json& message);

void to_json(Json& json, Mode mode);
void from_json(const Json& json, Mode& mode);
void to_json(Json& json, const Assignment& assignment);
void from_json(const Json& json, Assignment& assignment);
void to_json(Json& json, const SampleRequest& request);
void from_json(const Json& json, SampleRequest& request);
void to_json(Json& json, const Sample& sample);
void from_json(const Json& json, Sample& sample);

}  // namespace stile
