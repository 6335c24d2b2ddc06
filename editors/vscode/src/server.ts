import * as vscode from "vscode";
import { DidChangeConfigurationNotification, LanguageClient } from "vscode-languageclient/node";
import { selector } from "./documents";
import { findServer } from "./program";

interface Settings {
  dialect: string;
  defines: Record<string, string>;
  hints: boolean;
}

function currentSettings(): Settings {
  const settings = vscode.workspace.getConfiguration("wixcond");
  return { dialect: settings.get("dialect", ""), defines: settings.get("defines", {}), hints: settings.get("hints", true) };
}

/** The connection to the language server, which starts only when it is first needed. */
export class Server {
  /** Resolves to undefined after a failed start, which is not tried again until a restart. */
  private client: Promise<LanguageClient | undefined> | undefined;
  private output: vscode.OutputChannel | undefined;

  constructor(private readonly context: vscode.ExtensionContext) {}

  get wasStarted(): boolean {
    return this.client !== undefined;
  }

  start(): Promise<LanguageClient | undefined> {
    return (this.client ??= this.launch());
  }

  async restart(): Promise<void> {
    await (this.client = this.stop().then(() => this.launch()));
  }

  async stop(): Promise<void> {
    // A server that has crashed cannot be stopped, and need not be.
    await (await this.client)?.dispose().catch(() => undefined);
  }

  async sendSettings(): Promise<void> {
    await (await this.client)?.sendNotification(DidChangeConfigurationNotification.type, { settings: { wixcond: currentSettings() } });
  }

  private async launch(): Promise<LanguageClient | undefined> {
    try {
      const command = await findServer(this.context);
      if (!this.output) {
        this.output = vscode.window.createOutputChannel("wixcond");
        this.context.subscriptions.push(this.output);
      }
      const client = new LanguageClient(
        "wixcond",
        "wixcond",
        { command },
        { documentSelector: selector, initializationOptions: currentSettings, outputChannel: this.output },
      );
      await client.start();
      return client;
    } catch (error) {
      void explainFailure(error);
      return undefined;
    }
  }
}

async function explainFailure(error: unknown): Promise<void> {
  const cause = error instanceof Error ? error.message : String(error);
  // A message shows [text](target) as a link, and the cause may quote a setting.
  if (await vscode.window.showErrorMessage(`wixcond cannot start: ${cause.replaceAll("](", "] (")}`, "Open Settings")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "wixcond.serverPath");
  }
}
