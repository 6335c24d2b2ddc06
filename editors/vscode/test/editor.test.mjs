// The steps share one editor and run in order. Set SCREENSHOTS to a folder to keep pictures of them.
import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { after, before, test } from "node:test";
import { startVSCode } from "./vscode.mjs";

let page, folder, stop;

before(async () => {
  ({ page, folder, stop } = await startVSCode());
});
after(() => stop?.());

const line = (text) => page.locator(".view-line", { hasText: text });
const word = (lineText, text) => line(lineText).locator("span span", { hasText: text }).last();

async function screenshot(name) {
  if (process.env.SCREENSHOTS) {
    await page.screenshot({ path: path.join(process.env.SCREENSHOTS, `${name}.png`) });
  }
}

async function command(title) {
  await page.keyboard.press("F1");
  await page.locator(".quick-input-box input").fill(`>${title}`);
  await page.locator(".quick-input-list-row", { hasText: title }).first().click();
}

function configure(settings) {
  mkdirSync(path.join(folder, ".vscode"), { recursive: true });
  writeFileSync(path.join(folder, ".vscode/settings.json"), JSON.stringify(settings));
}

test("the demo gets squiggles, and stays XML", async () => {
  await page.getByRole("treeitem", { name: "Package.wxs" }).dblclick();
  await page.waitForSelector(".squiggly-error");
  assert.equal(await page.locator(".squiggly-error").count(), 1);
  assert.equal(await page.locator(".squiggly-warning").count(), 4);
  assert.equal((await page.locator('[id="status.editor.mode"]').innerText()).trim(), "XML");
});

test("hints and hover give the scenarios", async () => {
  await line("DropSchema").getByText(/uninstall,.replaced/).waitFor();
  await screenshot("hints");
  await word("DBVERSION &gt;", /^DBVERSION$/).hover();
  const hover = page.locator(".monaco-hover:visible", { hasText: "When this condition holds" });
  assert.match(await hover.innerText(), /with DBVERSION="10.0" this is false[^]*set by RegistrySearch/);
  await screenshot("hover");
  await page.mouse.move(700, 760);
});

test("the quick fix clears the error", async () => {
  await word("RegisterAgent", "==").click();
  await page.keyboard.press("Control+.");
  await page.locator(".action-widget .monaco-list-row", { hasText: "Write =" }).waitFor();
  await screenshot("quick-fix");
  await page.keyboard.press("Enter");
  await page.waitForSelector(".squiggly-error", { state: "detached" });
  assert.match(await line("RegisterAgent").innerText(), /Service\s=\s3/);
});

test("a new config file and a setting are picked up", async () => {
  writeFileSync(path.join(folder, ".wixcond.toml"), '[rules]\nname-case = "error"\n');
  await page.waitForSelector(".squiggly-error");
  configure({ "wixcond.hints": false });
  await line("DropSchema").getByText(/uninstall,.replaced/).waitFor({ state: "detached" });
});

test("a missing server is explained, and squiggles return with the bundled one", async () => {
  configure({ "wixcond.serverPath": "./missing" });
  await page.locator(".notification-toast", { hasText: "Correct the setting wixcond.serverPath" }).waitFor();
  await page.waitForSelector(".squiggly-error", { state: "detached" });
  configure({});
  await page.waitForSelector(".squiggly-error");
  await command("wixcond: Restart Server");
  await page.waitForSelector(".squiggly-error");
});

test("the matrix opens, with rows from the whole product", async () => {
  await command("wixcond: Show Scenario Matrix");
  const matrix = page.frameLocator("iframe.webview").frameLocator("#active-frame");
  await matrix.getByText("7 of 7 rows").waitFor();
  await screenshot("matrix");
  await matrix.getByRole("searchbox").fill("schema");
  await matrix.getByText("2 of 7 rows").waitFor();
});
