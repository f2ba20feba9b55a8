// An SMTP server that answers each recipient with the code that its address begins with.
const { SMTPServer } = require("smtp-server");

const server = new SMTPServer({
  authOptional: true,
  disabledCommands: ["STARTTLS"],
  disableReverseLookup: true,
  onRcptTo: ({ address }, session, reply) =>
    reply(Object.assign(new Error("not now"), { responseCode: parseInt(address, 10) })),
});
server.listen(0, "127.0.0.1", () => console.log(server.server.address().port));
