#include "workbench/autosave.hpp"

#include "common/crypto.hpp"
#include "common/files.hpp"
#include "common/records.hpp"
#include "project/project_file.hpp"

namespace stile {
namespace {

constexpr BinaryFormat origin_format{"STILEWRK", 1, "a note of where unsaved work came from"};
constexpr int most_ticks_unwritten = 10;

struct WorkOrigin {
  std::string file;
  std::string digest;
};

void fields(auto& io, Either<WorkOrigin> auto& origin) { io(origin.file, origin.digest); }

template <typename Item>
Splice<Item> all_of_it(const std::vector<Item>& before, std::vector<Item>& after) {
  return {0, before.size(), std::move(after)};
}

}  // namespace

void WorkCopy::discard() const {
  std::error_code offered_again_at_worst;
  std::filesystem::remove_all(folder, offered_again_at_worst);
}

std::vector<WorkCopy> abandoned_work(const std::filesystem::path& root) {
  std::vector<WorkCopy> all;
  std::error_code nothing_there;
  for (const auto& entry : std::filesystem::directory_iterator(root, nothing_there)) {
    WorkCopy copy{entry.path(), entry.path().extension() == ".work" ? try_claim(entry.path() / "lock") : nullptr};
    if (!copy.claim) continue;
    if (!std::filesystem::exists(copy.project_file(), nothing_there)) {
      copy.discard();
      continue;
    }
    try {
      const auto origin = decode_record<WorkOrigin>(origin_format, read_file(copy.folder / "origin.bin"));
      copy.original = origin.file;
      copy.original_digest = origin.digest;
    } catch (const Error&) {
      // The work still comes back, as a project that has no file yet.
      copy.original.clear();
    }
    all.push_back(std::move(copy));
  }
  return all;
}

std::pair<Project, Edit> recover(const WorkCopy& copy) {
  Project work = load_project(copy.project_file()), saved;
  try {
    if (!copy.original.empty()) saved = load_project(copy.original);
  } catch (const Error&) {
    saved = {};
  }
  // No edit reaches these.
  std::tie(saved.origin, saved.tags_origin, saved.panel.origin, saved.connections.origin) =
      std::tie(work.origin, work.tags_origin, work.panel.origin, work.connections.origin);
  saved.connections.properties = work.connections.properties;
  Edit edit{"Recover unsaved work",
            {work.settings, TagSplice{std::nullopt, all_of_it(saved.tags, work.tags)},
             all_of_it(saved.programs, work.programs), all_of_it(saved.tasks, work.tasks),
             all_of_it(saved.modules, work.modules), all_of_it(saved.watches, work.watches),
             PanelProperties{{}, work.panel.properties},
             PanelSplice{{}, all_of_it(saved.panel.children, work.panel.children)},
             ConnectionSplice{{}, all_of_it(saved.connections.children, work.connections.children)}}};
  return {std::move(saved), std::move(edit)};
}

void Autosave::tick(const std::string& digest_on_disk) {
  if (writing_.valid() && writing_.wait_for(std::chrono::seconds(0)) != std::future_status::ready) return;
  if (!document_.modified()) return discard();
  try {
    if (writing_.valid()) writing_.get();
    const bool is_at_rest = std::exchange(seen_revision_, document_.revision()) == document_.revision();
    if (written_revision_ != document_.revision() &&
        (++ticks_unwritten_ >= most_ticks_unwritten || (is_at_rest && ticks_unwritten_ > 0)))
      start(digest_on_disk);
  } catch (const Error&) {
    written_revision_ = 0;
    ticks_unwritten_ = -3 * most_ticks_unwritten;
    throw;
  }
}

void Autosave::write_now(const std::string& digest_on_disk) {
  if (!document_.modified()) return discard();
  if (writing_.valid()) writing_.wait();
  start(digest_on_disk);
  writing_.get();
}

void Autosave::start(const std::string& digest_on_disk) {
  if (!copy_) {
    // It gets its name only once it is held, or another window might take it for abandoned.
    const std::filesystem::path folder = root_ / to_hex(random_bytes(8)), named = folder.string() + ".work";
    make_folder(folder);
    FileClaim claim = try_claim(folder / "lock");
    std::error_code error;
    std::filesystem::rename(folder, named, error);
    if (!claim || error) fail("cannot write to {}", root_.string());
    copy_ = WorkCopy{named, std::move(claim)};
  }
  written_revision_ = document_.revision();
  ticks_unwritten_ = 0;
  writing_ = std::async(std::launch::async, [copy = *copy_, project = document_.project(),
                                             origin = WorkOrigin{document_.path().string(), digest_on_disk}] {
    write_file_atomically(copy.folder / "origin.bin", encode_record(origin_format, origin), FileAccess::Private);
    write_file_atomically(copy.project_file(), project_xml(project), FileAccess::Private);
  });
}

void Autosave::adopt(WorkCopy copy) {
  discard();
  copy_ = std::move(copy);
}

void Autosave::discard() {
  if (writing_.valid()) std::exchange(writing_, {}).wait();
  if (copy_) std::exchange(copy_, std::nullopt)->discard();
  written_revision_ = 0;
}

}  // namespace stile
