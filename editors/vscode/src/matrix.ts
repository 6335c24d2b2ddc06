import * as path from "node:path";
import * as vscode from "vscode";
import { needsServer } from "./documents";
import type { Server } from "./server";

/** Opens the scenario matrix of the active file's product, and keeps it current as files are saved. */
export async function showMatrix(server: Server): Promise<void> {
  const document = vscode.window.activeTextEditor?.document;
  const html = document && needsServer(document) ? await fetchMatrix(server, document) : undefined;
  if (!document || html === undefined) {
    void vscode.window.showInformationMessage("Open a WiX source file to see its scenario matrix.");
    return;
  }
  const panel = vscode.window.createWebviewPanel("wixcond.matrix", `Scenarios: ${path.basename(document.fileName)}`, vscode.ViewColumn.Active, {
    enableScripts: true,
    localResourceRoots: [],
  });
  panel.webview.html = html;
  let isOpen = true;
  const onSave = vscode.workspace.onDidSaveTextDocument(async () => {
    const current = await fetchMatrix(server, document);
    if (isOpen && current !== undefined) {
      panel.webview.html = current;
    }
  });
  panel.onDidDispose(() => {
    isOpen = false;
    onSave.dispose();
  });
}

async function fetchMatrix(server: Server, document: vscode.TextDocument): Promise<string | undefined> {
  const client = await server.start();
  const page = await client?.sendRequest<{ html: string } | null>("wixcond/matrix", {
    textDocument: client.code2ProtocolConverter.asTextDocumentIdentifier(document),
  });
  return page?.html;
}
