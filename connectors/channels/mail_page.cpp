#include "connectors/channels/mail_page.hpp"

#include <fmt/format.h>

#include "connectors/base/unicode.hpp"
#include "connectors/channels/markup.hpp"

namespace regroup {

std::string mail_page(const MessageLayout& layout) {
  const HtmlStyle style{R"(<span style="color:#667085">)", "</span>"};
  const std::string paragraph = R"(<p style="margin:12px 0">)";
  std::string body = as_html(layout.above, paragraph, "</p>\n", style);
  if (!layout.items.empty()) {
    body += R"(<div style="margin:16px 0;border-top:1px solid #e4e7ec">)" +
            as_html(layout.items, R"(<div style="padding:6px 0;border-bottom:1px solid #e4e7ec">)",
                    "</div>\n", style) +
            "</div>\n";
  }
  body += as_html(layout.below, paragraph, "</p>\n", style);
  for (const Span& button : layout.buttons) {
    body += fmt::format(
        R"(<a href="{}" style="display:inline-block;margin:4px 8px 4px 0;padding:8px 16px;)"
        R"(border:1px solid #344054;border-radius:6px;text-decoration:none;{}">{}</a> )",
        escape_markup(button.link),
        button.stress == Span::Stress::strong ? "background:#344054;color:#fff" : "color:#344054",
        button.text);
  }
  return fmt::format(
      R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width,initial-scale=1"></head>
<body style="margin:0;background:#fff">
<div style="max-width:680px;padding:16px;color:#101828;overflow-wrap:anywhere;
font:15px/1.45 -apple-system,'Segoe UI',Roboto,Helvetica,Arial,sans-serif">
<div style="padding:12px 16px;border-left:5px solid {};background:#f5f6f8">
<h1 style="margin:0 0 4px;font-size:20px">{}</h1>
<div style="font-size:16px">{}</div></div>
{}
<p style="margin:16px 0 0;font-size:12px;color:#667085">{}</p>
</div></body></html>
)",
      colour_of(layout.tone), as_html(layout.title), escape_markup(layout.lead), body,
      escape_markup(layout.small_print));
}

}  // namespace regroup
