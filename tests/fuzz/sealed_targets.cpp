// Images and recordings. The input is what lies inside the envelope, since no mutation would get past its checksum.
#include "common/bytes.hpp"
#include "common/error.hpp"
#include "compiler/compiler.hpp"
#include "runtime/debug/flight_recorder.hpp"
#include "runtime/debug/why.hpp"
#include "runtime/engine/state_transfer.hpp"
#include "runtime/io/server/served_memory.hpp"
#include "tests/fuzz/checks.hpp"
#include "tests/fuzz/samples.hpp"

namespace stile::fuzz {
namespace {

constexpr BinaryFormat image_envelope{"STILEIMG", 1, "an image"}, recording_envelope{"STILEREC", 1, "a recording"};

/// What a controller does with an image besides running it.
void load(const std::shared_ptr<const Image>& image) {
  LoadedProgram program(image, "");
  program.names();
  const ServedMemory served(*image);
  Machine machine(image, EngineKind::Reference);
  StateTransfer(*image, *image, StateTransfer::Scope::Everything).run(program.mirror, machine.memory());
  for (const Symbol& symbol : image->symbols) {
    for (const std::string& name : program.variables.values_in(symbol.name, 3)) {
      const std::optional<Variable> variable = program.variables.try_find(name);
      if (variable) program.variables.format(*variable, machine.memory(), ValueStyle::Literal);
    }
  }
}

std::string run_image(std::string_view input) {
  try {
    const auto image = std::make_shared<const Image>(decode_image(image_envelope.seal(input)));
    // They need not agree: the verifier lets code read a register that it has not set, and lets a guard lie.
    run_both_engines(image);
    load(image);
    check_panel(image);
  } catch (const Error& error) {
    return error.what();
  }
  return std::string(accepted);
}

/// The images within it have envelopes too.
std::string sealed_recording(std::string_view input) {
  const std::size_t envelope_size = image_envelope.seal("").size();
  std::string content(input);
  ByteReader reader(input);
  // The cause, the focus and the halt come first.
  reader.text();
  reader.number();
  reader.number();
  for (std::size_t programs = reader.count(); programs > 0; --programs) {
    const std::string image = reader.text();
    const std::size_t at = input.size() - reader.rest().size() - image.size();
    if (image.size() >= envelope_size)
      content.replace(at, image.size(), image_envelope.seal(image.substr(envelope_size)));
    reader.text();
  }
  return recording_envelope.seal(content);
}

std::string run_recording(std::string_view input) {
  try {
    const auto recording = std::make_shared<const Recording>(sealed_recording(input), "input");
    Player player(recording);
    while (player.advance()) recording->time_text(player.now().scan);
    if (const auto& fault = player.machine().fault()) describe(*fault, player.machine().image());
    player.seek(recording->focus());
    explain(player, "%Q1", recording->end());
  } catch (const Error& error) {
    return error.what();
  }
  return std::string(accepted);
}

Seeds image_seeds() {
  Seeds seeds;
  for (const char* name : {"image-1.bin", "control-image-1.bin", "connections-image-1.bin"})
    seeds.emplace_back(image_envelope.open(sample_file(name)));
  std::vector<Project> projects = sample_parts();
  projects.insert(projects.end(), sample_projects().begin(), sample_projects().end());
  for (Project& project : projects) {
    const Build build = compile(std::move(project));
    if (build.succeeded()) seeds.emplace_back(image_envelope.open(build.image));
  }
  return seeds;
}

/// A few scans, with one of each thing that a tape can hold.
std::string recording_of(const std::string& encoded) {
  Machine machine(std::make_shared<const Image>(decode_image(encoded)));
  const MemoryMap& map = machine.image().map;
  FlightRecorder recorder(1 << 20);
  recorder.follow(machine, 0);
  machine.credit("anna");
  for (std::uint32_t scan = 0; scan < 8; ++scan) {
    machine.set_mode(scan == 5 ? Mode::Idle : Mode::Run);
    machine.feed(map.item(Area::I, 1 + scan % 2), scan / 2 % 2);
    machine.write({map.item(Area::R, 1), scan});
    if (scan == 2) machine.write(map.item(Area::R, 2).offset, std::array<std::uint8_t, 3>{1, 2, 3});
    if (scan == 3) machine.set_forces(std::array{Force{map.item(Area::Q, 1), 1}});
    if (scan == 6) machine.warm_restart();
    machine.scan({.now = scan * second});
  }
  RecordingData data = recorder.copy_out([](const auto& job) { job(); });
  data.programs = {{encoded}};
  return encode_recording(data);
}

Seeds recording_seeds() {
  // With a small image, many mutations fall on the tape.
  constexpr std::size_t largest_image = 1500;
  Seeds seeds{std::string(recording_envelope.open(sample_file("recording-1.stilerec")))};
  for (Project& part : sample_parts()) {
    const Build build = compile(std::move(part));
    if (build.succeeded() && build.image.size() <= largest_image)
      seeds.emplace_back(recording_envelope.open(recording_of(build.image)));
  }
  return seeds;
}

}  // namespace

const Target image_target{"image", run_image, image_seeds, false};
const Target recording_target{"recording", run_recording, recording_seeds, false};

}  // namespace stile::fuzz
