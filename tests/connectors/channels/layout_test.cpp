#include "connectors/channels/layout.hpp"

#include <fmt/format.h>

#include "connectors/channels/markup.hpp"
#include "tests/support/workspace.hpp"

namespace regroup::layout_test {
namespace {

Message call_of(int faults) {
  Message call{.id = "rg_1",
               .event = MessageEvent::coordinate,
               .thread = "rg_1",
               .project = "billing",
               .headline = "Coordinate now",
               .summary = "Too many",
               .action = "Fix these.",
               .list_summary = "The whole list: many"};
  for (int i = 1; i <= faults; ++i)
    call.items.push_back({.label = fmt::format("#{}", i), .title = "Crash", .age = "3 days"});
  return call;
}

bool has_at_most_twelve(const MessageLayout& layout) { return layout.items.size() <= 12; }

TEST(Layout, SaysWhatToDoAndLinksEachFaultByItsLabel) {
  Message call = call_of(2);
  call.items[0].link = "https://tracker.test/1";
  call.items[0].urgent = true;
  call.items[0].assignee = "Zoë";
  call.earlier = {{.title = "Data loss", .link = "https://tracker.test/0", .urgent = true}};
  const auto [head, body] = as_markdown(lay_out(call), /*bare_names_ping=*/false);
  EXPECT_EQ(head, "**🔴 Coordinate now: billing**\nFix these.");
  EXPECT_EQ(body,
            "- [#1](https://tracker.test/1) Crash — **urgent** · 3 days · Zoë\n"
            "- #2 Crash — 3 days · unassigned\n\n"
            "The whole list: many\n"
            "Also open from before: [Data loss](https://tracker.test/0) (urgent)");
  EXPECT_THAT(as_markdown(lay_out(call), /*bare_names_ping=*/true).body, HasSubstr("` Zoë `"));
  EXPECT_THAT(as_plain_text(lay_out(call_of(2))), Not(HasSubstr("unassigned")));
}

TEST(Layout, LeadsToTheRestByThePageOrTheThreadOrNamesWhatFits) {
  Message call = call_of(30);
  EXPECT_THAT(lay_out(call).items, SizeIs(30));
  EXPECT_THAT(as_plain_text(lay_out(call, has_at_most_twelve)),
              HasSubstr("and 18 more. The whole list: many (run regroup faults billing)"));
  call.list_in_thread = true;
  EXPECT_THAT(as_plain_text(lay_out(call)),
              HasSubstr("and 20 more. The whole list: many (in the call's thread)"));
  call.link = "https://regroup.test/p";
  EXPECT_THAT(as_plain_text(lay_out(call)),
              HasSubstr("and 20 more. The whole list: many https://regroup.test/p#faults"));
  EXPECT_THAT(list_replies(call, has_at_most_twelve), IsEmpty());
}

TEST(Layout, SplitsALongListIntoRepliesThatFit) {
  EXPECT_THAT(list_replies(call_of(10), has_at_most_twelve), IsEmpty());
  Words parts;
  for (const Message& reply : list_replies(call_of(30), has_at_most_twelve)) {
    parts.push_back(
        fmt::format("{} {} {}", reply.id, reply.items.front().label, reply.items.back().label));
  }
  EXPECT_THAT(parts, ElementsAre("rg_1-1 #1 #12", "rg_1-2 #13 #24", "rg_1-3 #25 #30"));
}

TEST(Layout, TakesAnOlderVersionsCallForAnAlarmUnlessItIsCalm) {
  Message call = call_of(0);
  EXPECT_EQ(lay_out(call).tone, Tone::alarm);
  call.note = "Zoë is on it.";
  EXPECT_EQ(lay_out(call).tone, Tone::plain);
  call.note.clear();
  call.standing_backlog = true;
  EXPECT_EQ(lay_out(call).tone, Tone::plain);
}

TEST(Layout, KeepsMarkupOutOfANotification) {
  Message call = call_of(0);
  call.project = "_my_app<users/all>";
  EXPECT_EQ(notification_of(call), "🔴 Coordinate now:  my_app users/all . Fix these.");
}

TEST(Markdown, SetsOnlyRiskyTitlesAsCode) {
  const auto written = [](const std::string& title) {
    return as_markdown({.above = {{{title, Span::Kind::foreign}}}}, false).body;
  };
  for (const char* plain : {"Card charged twice (again!)", "Parser: 1.5 fails & hangs...", "#12",
                            "404 on log-in", "C# client", "漢字"})
    EXPECT_EQ(written(plain), plain);
  EXPECT_EQ(written("[UI] `a_b` *c*"), R"(\[UI\] \`a\_b\` \*c\*)");
  for (const char* risky : {"ask @lead", "see evil.test", "[a](b:c)", "~town-square", ":tada:",
                            "&#64;all", "#tag", "# big", "- item", "1. item", "> quote", "$x$"})
    EXPECT_THAT(written(risky), testing::StartsWith("` ")) << risky;
}

}  // namespace
}  // namespace regroup::layout_test
