#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "connectors/channels/message.hpp"

// What people see of a message, and in which order. Each channel only puts this into its markup.
namespace regroup {

struct Span {
  enum class Kind {
    own,      // regroup's wording, which holds no markup. All other kinds must be escaped.
    foreign,  // Users' text.
    person,   // Holds a name, which some services ping even without an @.
    command,  // People copy it, so it must get no invisible characters.
  };
  enum class Stress { normal, strong, soft };

  std::string text;
  Kind kind = Kind::own;
  Stress stress = Stress::normal;
  std::string link{};
};
using Line = std::vector<Span>;

struct MessageLayout {
  Tone tone = Tone::plain;
  Line title;        // "🔴 Coordinate now: billing"
  std::string lead;  // What to do, or else what has happened. It is regroup's own wording.
  std::vector<Line> above;
  std::vector<Line> items;
  std::vector<Line> below;
  std::vector<Span> buttons;
  std::string small_print;

  // `below`, and then the buttons as a line of links, for a service that has no buttons.
  [[nodiscard]] std::vector<Line> below_with_links() const;
};

// Whether a service would take a message of that size.
using Fits = std::function<bool(const MessageLayout&)>;

// Names ten faults if the page or the thread has the others, and otherwise as many as `fits`
// allows.
[[nodiscard]] MessageLayout lay_out(const Message& message, const Fits& fits = nullptr);

// The replies that hold the whole list of `call`, each within `fits`. There are none if the call
// itself names every fault that it carries, or links to the page.
[[nodiscard]] std::vector<Message> list_replies(const Message& call, const Fits& fits);

// "Coordinate now: billing. Pause feature work…", for places where nothing can be escaped. The
// project's name loses any character that could be markup.
[[nodiscard]] std::string subject_of(const Message& message);
// The subject, after the symbol of the message's tone.
[[nodiscard]] std::string notification_of(const Message& message);

// As "#d92d20".
[[nodiscard]] std::string colour_of(Tone tone);

}  // namespace regroup
