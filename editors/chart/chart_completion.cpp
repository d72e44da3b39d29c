#include "editors/chart/chart_completion.hpp"

#include "common/text.hpp"
#include "editors/chart/action_text.hpp"

namespace stile {
namespace {

/// Completes what follows `start` as one operand, and keeps what is before it.
Suggestions complete_tail(const Names& names, std::string_view text, std::size_t caret, std::size_t start) {
  Suggestions suggestions = complete_operand(names, text.substr(start), caret - start, "BOOL");
  for (Suggestion& item : suggestions.items) {
    item.text.insert(0, text.substr(0, start));
    item.caret += start;
  }
  return suggestions;
}

}  // namespace

Suggestions complete_condition(const Names& names, std::string_view text, std::size_t caret) {
  const bool negated = same_name(text.substr(0, 4), "NOT ") && caret >= 4;
  return complete_tail(names, text, caret, negated ? 4 : 0);
}

Suggestions complete_action(const Names& names, std::string_view text, std::size_t caret, bool grafcet) {
  const StepAction action = with_text({}, text, grafcet);
  if (action.target.empty() && !text.empty()) return {complete_code(names, text, caret).items};
  const std::size_t start = text.rfind(action.target);
  return action.when.empty() && start <= caret ? complete_tail(names, text, caret, start)
                                               : complete_expression(names, text, caret);
}

Suggestions complete_step(const ChartTool& tool, std::string_view text) {
  Suggestions suggestions{.first_is_default = true};
  const std::string wanted = fold_case(trim(text));
  for (const bool exact : {true, false}) {
    for (std::size_t index = 0; index < tool.chart().steps.size() && suggestions.items.size() < max_suggestions;
         ++index) {
      const Step& step = tool.chart().steps[index];
      const std::string name = fold_case(step.name);
      if (tool.graph().level[index] == tool.level() && (name == wanted) == exact &&
          name.find(wanted) != std::string::npos)
        suggestions.items.push_back({step.name, step.comment, step.name, step.name.size()});
    }
  }
  suggestions.first_is_default = !suggestions.items.empty();
  return suggestions;
}

}  // namespace stile
