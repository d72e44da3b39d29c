#include "project/project.hpp"

#include <unordered_set>

#include "common/text.hpp"

namespace stile {

Logic::Logic(std::string_view text)
    : content_(std::make_shared<const Content>(Content{std::string(trim(text)), parse_rung(trim(text))})) {}

template <typename Item>
std::optional<std::size_t> find_named(const std::vector<Item>& items, std::string_view name) {
  for (std::size_t index = 0; index < items.size(); ++index) {
    if (same_name(items[index].name, name)) return index;
  }
  return std::nullopt;
}

template std::optional<std::size_t> find_named(const std::vector<Tag>&, std::string_view);
template std::optional<std::size_t> find_named(const std::vector<Step>&, std::string_view);
template std::optional<std::size_t> find_named(const std::vector<Program>&, std::string_view);

template std::optional<std::size_t> find_named(const std::vector<CyclicTask>&, std::string_view);

std::string unused_name(const Project& project, std::string_view stem, const std::vector<Tag>& also_taken) {
  while (stem.size() > 1 && is_digit(stem.back())) stem.remove_suffix(1);
  std::unordered_set<std::string> taken;
  for (const Tag& tag : project.tags) taken.insert(fold_case(tag.name));
  for (const Tag& tag : also_taken) taken.insert(fold_case(tag.name));
  for (const CyclicTask& task : project.tasks) taken.insert(fold_case(task.name));
  for (const Program& program : project.programs) {
    taken.insert(fold_case(program.name));
    for (const Tag& tag : program.tags) taken.insert(fold_case(tag.name));
    for (const Step& step : program.chart.steps) taken.insert(fold_case(step.name));
  }
  for (int number = 1;; ++number) {
    std::string name = std::string(stem) + std::to_string(number);
    if (!taken.contains(fold_case(name))) return name;
  }
}

}  // namespace stile
