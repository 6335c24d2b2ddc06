import * as vscode from "vscode";
import type { DocumentSelector } from "vscode-languageclient/node";

/** The documents that a running server is told about. It ignores those that are not for it. */
export const selector: DocumentSelector = [
  { scheme: "file", language: "xml" },
  { scheme: "untitled", language: "xml" },
  { scheme: "file", pattern: "**/*.{wxs,wxi,wix}" },
  { scheme: "file", pattern: "**/*.{wxs,wxi,wix}.*" },
];

const wixName = /\.(wxs|wxi|wix)(\.\w+)?$/i;
const wixRoot = /<(\w+:)?Wix[\s>]|\/wix\/2006\/wi["']|\/schemas\/v4\/wxs["']/;
const wpkgContent = /wpkg\.org|<(\w+:)?(packages|wpkg)[\s>]|<check\s[^>]*\bcondition=/;
const linesToSniff = 200;

/** Whether a document is reason enough to start the server. */
export function needsServer(document: vscode.TextDocument): boolean {
  if (vscode.languages.match(selector, document) === 0) {
    return false;
  }
  const start = document.getText(new vscode.Range(0, 0, linesToSniff, 0));
  return wixName.test(document.fileName) || wixRoot.test(start) || wpkgContent.test(start);
}
