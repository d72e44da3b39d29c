#include "editors/control/move_calculator.hpp"

#include "common/error.hpp"
#include "common/text.hpp"
#include "common/translation.hpp"
#include "editors/control/tuning_scene.hpp"
#include "editors/trace/plot.hpp"
#include "runtime/memory/scalar_text.hpp"

namespace stile {
namespace {

void paint_move(Scene& scene, const MoveSettings& move) {
  const MoveProfile profile = MoveProfile::of_move(move, std::abs(move.destination));
  const double slowing = profile.rise_time + profile.run_time, running = move.pulses_a_second(move.running_velocity);
  const std::int64_t risen = profile.pulses_at(profile.rise_time + 1e-9), run = profile.pulses_at(slowing + 1e-9);
  Plot plot(scene, {0, 8, scene.size.x, scene.size.y - 92}, {0, std::max(profile.duration(), 1e-6) * 1.04},
            {0, running * 1.25});
  plot.curve({{0, running}, {profile.duration(), running}}, {Ink::Dim, 1, true});
  plot.curve({{0, 0},
              {0, profile.base_speed},
              {profile.rise_time, profile.top_speed},
              {slowing, profile.top_speed},
              {profile.duration(), profile.base_speed},
              {profile.duration(), 0}},
             {Ink::Accent, 2}, "Pulses a second");
  Rect row{8, scene.size.y - 78, scene.size.x - 16, 19};
  const auto say = [&](const std::string& text, Font font = Font::Body, Ink ink = Ink::Text) {
    scene.text(tr(text), row, font, ink);
    row.y += row.height;
  };
  say(fmt::format("The move takes {} s, from {} to {} pulses a second.", figure(profile.duration()),
                  figure(profile.base_speed), figure(profile.top_speed)),
      Font::Strong);
  say(fmt::format("Up: {} s, {} pulses.     Running: {} s, {} pulses.     Down: {} s, {} pulses.",
                  figure(profile.rise_time), risen, figure(profile.run_time), run - risen, figure(profile.fall_time),
                  profile.pulses - run));
  say(fmt::format("One unit of velocity is {} pulses a second.", figure(move.pulses_a_second(1))), Font::Body,
      Ink::Dim);
  if (profile.top_speed < running * (1 - 1e-9))
    say("It is too short to reach the running velocity.", Font::Body, Ink::Warning);
}

}  // namespace

MoveSettings read_move(const MoveTexts& typed) {
  MoveSettings move;
  for (std::size_t index = 0; index < typed.size(); ++index) {
    const std::optional<Bits> value = try_parse_scalar(Scalar::Dint, trim(typed[index]));
    if (!value) fail("{}: '{}' is not a whole number that fits", move_fields[index].label, excerpt(typed[index]));
    move.*move_fields[index].value = from_bits<std::int32_t>(*value);
  }
  if (!move.fault().empty()) throw Error(std::string(move.fault()));
  return move;
}

Scene move_scene(const MoveTexts& typed, Point size, const TextMetrics& metrics) {
  Scene scene(metrics);
  scene.size = size;
  try {
    paint_move(scene, read_move(typed));
  } catch (const Error& error) {
    scene.text(tr(fmt::format("The module would refuse this: {}.", error.what())),
               {8, size.y / 2 - 10, size.x - 16, 20}, Font::Body, Ink::Error, Align::Centre);
  }
  return scene;
}

std::string move_instruction(const MoveSettings& move, const std::string& first_output) {
  return fmt::format("STEPPER_MOVE({}, {}, {}, {}, {}, {}, {})", move.destination, move.divisor, move.base_velocity,
                     move.running_velocity, move.acceleration_time, move.deceleration_time, first_output);
}

}  // namespace stile
