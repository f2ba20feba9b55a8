#include "daemon/web/html.hpp"

#include <fmt/format.h>

#include "connectors/base/crypto.hpp"
#include "connectors/base/text.hpp"
#include "connectors/base/unicode.hpp"

namespace regroup::html {
namespace {

constexpr std::string_view style_sheet = R"(
:root{color-scheme:light dark;--page:#f5f6f8;--card:#fff;--ink:#1b2330;--soft:#566173;--rule:#dde1e8;--main:#1c62b9;--limit:#b3400e;--good:#1b6e3c}
@media screen and (prefers-color-scheme:dark){:root{--page:#11151b;--card:#1a2029;--ink:#e7ebf1;--soft:#a1acbc;--rule:#313a48;--main:#74b0f5;--limit:#ff9c66;--good:#6fd394}}
*{box-sizing:border-box}
body{margin:0 auto;max-width:62rem;padding:1.5rem 1rem;background:var(--page);color:var(--ink);font:16px/1.5 system-ui,sans-serif;overflow-wrap:anywhere}
h1{margin:0;font-size:1.8rem}h2{margin:0 0 .4rem;font-size:1.15rem}a{color:var(--main)}
header{display:flex;flex-wrap:wrap;gap:.3rem .8rem;align-items:center}
section{margin:1rem 0;padding:1rem 1.25rem;background:var(--card);border:1px solid var(--rule);border-radius:10px}
p{margin:.5rem 0}.verdict{font-size:1.3rem;font-weight:600}.soft,footer{color:var(--soft);font-size:.9rem}
.badge{padding:.05rem .65rem;border:2px solid;border-radius:1rem;font-size:.85rem;font-weight:600;color:var(--soft)}
.badge.due,.badge.stale{color:var(--limit)}.badge.developing{color:var(--good)}.badge.coordinating{color:var(--main)}
.figures{display:grid;grid-template-columns:repeat(auto-fit,minmax(8.5rem,1fr));gap:.7rem;margin:1rem 0}
.figures div{padding:.6rem 1rem;background:var(--card);border:1px solid var(--rule);border-radius:10px}
dt{color:var(--soft);font-size:.85rem}dd{margin:0;font-size:1.6rem;font-weight:600}
.scroll{overflow-x:auto;margin:.6rem 0}table{width:100%;border-collapse:collapse;font-size:.9rem;overflow-wrap:break-word}
th,td{padding:.3rem .8rem .3rem 0;border-bottom:1px solid var(--rule);text-align:left;vertical-align:top}
th{color:var(--soft);font-weight:600}.number{text-align:right;font-variant-numeric:tabular-nums}.short{white-space:nowrap}.long{min-width:14rem;overflow-wrap:anywhere}
label{display:block;margin:.7rem 0}.choice{display:flex;gap:.8rem;align-items:center;padding:.6rem .8rem;border:1px solid var(--rule);border-radius:10px}.choice input{flex:none;width:1.3rem;height:1.3rem;margin:0}
input,button{display:block;width:100%;max-width:26rem;padding:.6rem;font:inherit}button{margin-top:1rem;border:0;border-radius:10px;background:var(--main);color:var(--card);font-weight:600}.problem{color:var(--limit);font-weight:600}
figure{margin:.6rem 0}.chart{display:block;width:100%;height:auto}.narrow{display:none}
figcaption{display:flex;flex-wrap:wrap;gap:.1rem 1.2rem;color:var(--soft);font-size:.85rem}figcaption svg{margin-right:.35rem;vertical-align:middle}
text{fill:var(--soft);font-size:13px}.grid{stroke:var(--rule)}.axis{stroke:var(--soft)}
.line,.dashed{fill:none;stroke:var(--main);stroke-width:1.8;stroke-linejoin:round}.dashed{stroke:var(--limit);stroke-dasharray:6 4}
.bars{fill:var(--main);fill-opacity:.6}.ticks{stroke:var(--ink);stroke-opacity:.55}
.triangles{fill:var(--limit)}.diamonds{fill:var(--card);stroke:var(--ink);stroke-width:1.6}.dots{fill:var(--ink);stroke:var(--card);stroke-width:1.5}
@media screen and (max-width:40rem){.wide{display:none}.narrow{display:block}section{padding:.8rem}body{padding:1rem .6rem}.verdict{font-size:1.1rem}.figures{grid-template-columns:1fr 1fr}dd{font-size:1.3rem}table{font-size:.8rem}.chart{max-width:26rem}}
@media print{body{padding:0;background:#fff;font-size:11pt}section{break-inside:avoid}nav{display:none}.scroll{overflow:visible}}
)";

}  // namespace

std::string content_security_policy() {
  return fmt::format(
      "default-src 'none'; style-src 'sha256-{}'; base-uri 'none'; form-action 'self'",
      to_base64(sha256(style_sheet)));
}

std::string document(std::string_view title_text, std::string_view body_markup) {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{}">
<meta name="viewport" content="width=device-width,initial-scale=1"><meta name="referrer" content="no-referrer">
{}<style>{}</style></head>
<body>
{}</body></html>
)",
                     content_security_policy(), element("title", title_text), style_sheet,
                     body_markup);
}

std::string element(std::string_view tag, std::string_view text, std::string_view css_class) {
  return fmt::format("<{0}{1}>{2}</{0}>\n", tag,
                     css_class.empty() ? "" : fmt::format(" class=\"{}\"", css_class),
                     escape_markup(one_line(text)));
}

std::string paragraph(const std::vector<std::string>& texts, std::string_view css_class) {
  return texts.empty() ? "" : element("p", join(texts, " "), css_class);
}

std::string section(std::string_view heading_text, std::string_view markup) {
  return fmt::format("<section>{}{}</section>\n", element("h2", heading_text), markup);
}

std::string badge(std::string_view state) {
  return element("span", state, "badge " + escape_markup(state));
}

std::string table(const TextRows& rows, const std::vector<std::string>& links) {
  if (rows.size() < 2) return "";
  const std::vector<bool> numeric = numeric_columns(rows);
  std::string markup = "<div class=\"scroll\"><table>";
  for (std::size_t row = 0; row < rows.size(); ++row) {
    markup += "<tr>";
    for (std::size_t column = 0; column < rows[row].size(); ++column) {
      const std::string& text = rows[row][column];
      if (row > 0 && column == 0 && row <= links.size() && !links[row - 1].empty()) {
        markup += fmt::format(R"(<td><a href="{}">{}</a></td>)", escape_markup(links[row - 1]),
                              escape_markup(one_line(text)));
      } else {
        markup += element(row == 0 ? "th" : "td", text,
                          numeric[column]     ? "number"
                          : text.size() <= 16 ? "short"
                          : text.size() > 40  ? "long"
                                              : "");
      }
    }
    markup += "</tr>";
  }
  return markup + "</table></div>\n";
}

}  // namespace regroup::html
