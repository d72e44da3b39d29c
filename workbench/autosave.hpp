#pragma once

#include <future>

#include "common/file_claim.hpp"
#include "project/document.hpp"

namespace stile {

/// A copy of unsaved work, in a folder of its own that one window holds.
struct WorkCopy {
  std::filesystem::path folder;
  FileClaim claim;
  /// The project's own file, if it had one, and the SHA-256 that it had when the work began.
  std::filesystem::path original;
  std::string original_digest;

  std::filesystem::path project_file() const { return folder / "project.stile"; }
  void discard() const;
};

/// The copies whose windows died without saving or discarding them, each now held by the caller.
std::vector<WorkCopy> abandoned_work(const std::filesystem::path& root);

/// What a window opens to take that work up: the project as it was saved, and the edit that brings back the rest.
/// Throws Error.
std::pair<Project, Edit> recover(const WorkCopy& copy);

/// Keeps a copy of a document for as long as it has changes. The project's own file is never touched.
class Autosave {
 public:
  Autosave(const Document& document, std::filesystem::path root) : document_(document), root_(std::move(root)) {}

  /// To be called each second. It writes, on another thread, once editing pauses and at least every ten calls. Throws
  /// Error if the last write failed, and tries again later.
  void tick(const std::string& digest_on_disk);
  /// Throws Error.
  void write_now(const std::string& digest_on_disk);
  /// Goes on with a copy that has been recovered, so that there is no moment without one.
  void adopt(WorkCopy copy);
  /// The work has been saved, or the user has let it go.
  void discard();

 private:
  void start(const std::string& digest_on_disk);

  const Document& document_;
  std::filesystem::path root_;
  std::optional<WorkCopy> copy_;
  std::uint64_t seen_revision_ = 0;
  std::uint64_t written_revision_ = 0;
  int ticks_unwritten_ = 0;
  std::future<void> writing_;
};

}  // namespace stile
