// Retained data and locked programs, as they lie inside their envelopes. Each is put to use in a sample project.
#include "common/bytes.hpp"
#include "common/error.hpp"
#include "compiler/compiler.hpp"
#include "project/project_file.hpp"
#include "runtime/engine/machine.hpp"
#include "runtime/engine/state.hpp"
#include "runtime/engine/state_transfer.hpp"
#include "tests/fuzz/checks.hpp"
#include "tests/fuzz/samples.hpp"

namespace stile::fuzz {
namespace {

constexpr BinaryFormat data_envelope{"STILEIMG", 1, "an image"}, section_envelope{"STILESEC", 1, "a locked program"};

const std::vector<std::shared_ptr<const Image>>& sample_images() {
  static const auto images = [] {
    std::vector<std::shared_ptr<const Image>> all;
    for (const char* name : {"image-1.bin", "control-image-1.bin"})
      all.push_back(std::make_shared<const Image>(decode_image(sample_file(name))));
    return all;
  }();
  return images;
}

std::string run_retained(std::string_view input) {
  try {
    const Image data = decode_image(data_envelope.seal(input));
    Memory stored(data.memory_size());
    stored.write(0, data.initial);
    for (const auto& image : sample_images()) {
      Machine machine(image, EngineKind::Reference);
      StateTransfer(data, *image, StateTransfer::Scope::Retained).run(stored, machine.memory());
      machine.set_mode(Mode::Run);
      machine.scan({.now = second});
    }
  } catch (const Error& error) {
    return error.what();
  }
  return std::string(accepted);
}

Seeds retained_seeds() {
  std::vector<std::string> files{sample_file("retained-1.bin")};
  for (const auto& image : sample_images()) files.push_back(encode_state(*image, Machine(image).memory(), 0));
  Seeds seeds;
  for (const std::string& file : files) seeds.emplace_back(data_envelope.open(encode_image(decode_state(file).data)));
  return seeds;
}

const Project& locked_sample() {
  static const Project project = parse_project(sample_file("locked-1.stile"), "locked");
  return project;
}

/// The first byte says which program it stands in for.
std::string run_locked(std::string_view input) {
  Project project = locked_sample();
  const std::size_t index = input.empty() ? SIZE_MAX : static_cast<std::uint8_t>(input[0]);
  if (index >= project.programs.size()) return "there is no such program";
  std::optional<Lock>& lock = project.programs[index].lock;
  if (!lock) return "that program is not locked";
  lock->compiled = to_base64(section_envelope.seal(input.substr(1)));
  return check_building(std::move(project));
}

Seeds locked_seeds() {
  Seeds seeds;
  char index = 0;
  for (const Program& program : locked_sample().programs) {
    if (program.lock) seeds.push_back(index + std::string(section_envelope.open(from_base64(program.lock->compiled))));
    ++index;
  }
  return seeds;
}

}  // namespace

const Target retained_target{"retained", run_retained, retained_seeds, false};
const Target locked_target{"locked", run_locked, locked_seeds, false};

}  // namespace stile::fuzz
