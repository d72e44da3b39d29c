#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "runtime/controller/force_list.hpp"
#include "runtime/controller/loaded_program.hpp"
#include "runtime/controller/scan_thread.hpp"
#include "runtime/link/controller_api.hpp"

namespace stile {

/// The soft PLC. Any thread may call it.
class Controller final : public ControllerApi {
 public:
  /// `saved` is restored into the first program that is downloaded.
  explicit Controller(std::optional<SavedState> saved = std::nullopt);

  void download(std::string_view image) override;
  void set_mode(Mode mode) override;
  void cold_restart() override;
  void write(const std::vector<Assignment>& values) override;
  void force(const Assignment& value) override;
  void release(const std::string& name) override;
  void release_all() override;
  Sample sample(const SampleRequest& request) override;

  /// The retained data between two scans. Nothing before the first download.
  std::optional<SavedState> retained_state();
  /// Shown among the diagnostics until it is set to nothing.
  void set_storage_problem(std::string problem);

 private:
  void apply(ForceList forces);

  std::mutex mutex_;
  std::unique_ptr<LoadedProgram> program_;
  std::optional<SavedState> saved_;
  ForceList forces_;
  std::vector<std::string> download_notes_;
  std::string storage_problem_;
  ScanThread scans_;
};

}  // namespace stile
