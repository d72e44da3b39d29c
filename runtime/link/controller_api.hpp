#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/memory/scalar.hpp"
#include "runtime/memory/system.hpp"

namespace stile {

/// A variable's name, and a value for it as an IEC literal.
struct Assignment {
  std::string name;
  std::string value;

  bool operator==(const Assignment&) const = default;
};

struct ControllerFault {
  std::string message;
  std::string program;
  /// The rung or line, from 1.
  std::uint32_t number = 0;

  bool operator==(const ControllerFault&) const = default;
};

struct ControllerStatus {
  Mode mode = Mode::Idle;
  std::string project;
  /// Empty until a program has been downloaded.
  std::string fingerprint;
  std::uint64_t scans = 0;
  std::uint64_t overruns = 0;
  Duration mean_scan_time = 0;
  Duration longest_scan_time = 0;
  std::optional<ControllerFault> fault;
  /// Things that are wrong but do not stop the controller.
  std::vector<std::string> diagnostics;
  std::vector<Assignment> forces;
};

struct Reading {
  std::string type;
  std::string value;
  /// For an input or output, the value on the wiring side.
  std::string terminal;
  bool forced = false;
  /// Why there is no value.
  std::string error;

  bool is_on() const { return value == "TRUE"; }
  bool operator==(const Reading&) const = default;
};

struct ProbeRange {
  std::string program;
  std::uint32_t first = 0;
  std::uint32_t count = 0;
  /// For a function block, the instance to watch. The controller watches one for each block.
  std::string instance;

  bool operator==(const ProbeRange&) const = default;
};

/// Nothing for a probe that the latest scan did not reach.
using ProbeValues = std::vector<std::optional<Bits>>;

struct SampleRequest {
  std::vector<std::string> names;
  std::vector<ProbeRange> probes;

  bool operator==(const SampleRequest&) const = default;
};

inline constexpr std::size_t max_sample_names = 20'000;
inline constexpr std::size_t max_sample_probes = 1'000'000;

/// Everything in it comes from between the same two scans.
struct Sample {
  ControllerStatus status;
  std::vector<Reading> readings;
  /// One for each range asked for; empty where the program has no such range.
  std::vector<ProbeValues> probes;
};

/// What can be asked of a controller, in this process or across the link. A refusal throws Error and
/// changes nothing.
class ControllerApi {
 public:
  virtual ~ControllerApi() = default;

  /// Leaves the controller in IDLE. Retained data, inputs and forces carry over.
  virtual void download(std::string_view image) = 0;
  virtual void set_mode(Mode mode) = 0;
  virtual void cold_restart() = 0;
  /// All of them land between the same two scans.
  virtual void write(const std::vector<Assignment>& values) = 0;
  virtual void force(const Assignment& value) = 0;
  /// Releases every force that covers any part of the variable.
  virtual void release(const std::string& name) = 0;
  virtual void release_all() = 0;
  virtual Sample sample(const SampleRequest& request) = 0;
};

}  // namespace stile
