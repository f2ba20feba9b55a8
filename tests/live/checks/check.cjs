// Reads one recorded request on standard input, and prints what the vendor's own code makes of it.
const request = JSON.parse(require("fs").readFileSync(0, "utf8"));

const checks = {
  webhook() {
    const { Webhook } = require("standardwebhooks");
    return new Webhook(request.secret).verify(request.body, request.headers);
  },

  teams() {
    const { window } = new (require("jsdom").JSDOM)("");
    const { document, HTMLElement, HTMLButtonElement, Node } = window;
    Object.assign(global, { window, document, HTMLElement, HTMLButtonElement, Node });
    const cards = require("adaptivecards/dist/adaptivecards.js");
    const markdown = require("markdown-it")();
    cards.AdaptiveCard.onProcessMarkdown = (text, result) =>
      Object.assign(result, { outputHtml: markdown.render(text), didProcess: true });
    const context = new cards.SerializationContext(cards.Versions.v1_4);
    const card = new cards.AdaptiveCard();
    card.parse(JSON.parse(request.body).attachments[0].content, context);
    const links = [...card.render().querySelectorAll("a")].map((link) => link.href);
    return { problems: context.eventCount, links };
  },

  // All text and addresses that stand outside code spans.
  markdown() {
    const { Parser } = require("@mattermost/commonmark");
    const body = JSON.parse(request.body);
    const box = body.attachments?.[0].text ?? body.embeds[0].description;
    const walker = new Parser().parse(`${body.text ?? body.content}\n\n${box}`).walker();
    const live = [];
    for (let step; (step = walker.next()); ) {
      const { type, literal, destination, mentionName } = step.node;
      if (type !== "code") live.push(literal, destination, mentionName);
    }
    return live.join(" ");
  },

  mail() {
    const parser = require("postal-mime");
    return (parser.default ?? parser).parse(request.body);
  },
};

Promise.resolve(checks[process.argv[2]]()).then((result) => console.log(JSON.stringify(result)));
