// A message from another node. The target adds its authentication code, since no mutation would get past that.
#include "common/crypto.hpp"
#include "runtime/io/network/node_watch.hpp"
#include "tests/fuzz/samples.hpp"
#include "tests/fuzz/target.hpp"

namespace stile::fuzz {
namespace {

constexpr std::string_view node_secret("plant\0key", 9);

std::string run_node(std::string_view input) {
  const MessageSeal seal("plant", "key");
  const std::optional<NodeMessage> message = seal.open(std::string(input) + authentication_code(node_secret, input));
  if (!message) return "it is malformed";
  const std::string sealed = seal.seal(*message);
  const std::optional<NodeMessage> again = seal.open(sealed);
  require(again && seal.seal(*again) == sealed, "a message opens as it was sealed");

  NodeWatch watch(1, second);
  require(!watch.take(*message, 0), "no message counts before a challenge");
  const Challenge answer{1, watch.challenge(0).value_or(0)};
  require(watch.take({.node = 2, .session = message->session, .sequence = 1, .answers = {answer}}, 0),
          "an answer is believed");
  watch.take(*message, millisecond);
  require(!watch.take(*message, 2 * millisecond), "no message counts twice");
  require(!describe(watch.status(second)).empty(), "a node's status can be told");
  return std::string(accepted);
}

Seeds node_seeds() {
  const std::size_t code_size = authentication_code(node_secret, "").size();
  Seeds seeds{sample_file("node-message-1.bin"), MessageSeal("", "").seal({.node = 2, .question = {1, 7}})};
  for (std::string& seed : seeds) seed.resize(seed.size() - code_size);
  return seeds;
}

}  // namespace

const Target node_target{"node", run_node, node_seeds, false};

}  // namespace stile::fuzz
