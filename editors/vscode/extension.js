const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = () => {
  const command = workspace.getConfiguration("torsion").get("path");
  const options = { documentSelector: [{ language: "torsion" }] };
  client = new LanguageClient("torsion", "Torsion", { command, args: ["lsp"] }, options);
  return client.start();
};

exports.deactivate = () => client?.stop();
