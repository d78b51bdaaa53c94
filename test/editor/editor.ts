import { execSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { chromium } from "playwright-core";
import { addressOf, startCodeServer } from "../../scripts/code-server.mjs";

const OFFLINE = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

/** Typing has to put in exactly the keys that were pressed. */
const SETTINGS = {
  "workbench.colorTheme": "Dark Modern",
  "editor.minimap.enabled": false,
  "editor.quickSuggestions": { other: "off", comments: "off", strings: "off" },
  "editor.autoClosingBrackets": "never",
  "editor.autoClosingQuotes": "never",
  "editor.stickyScroll.enabled": false,
  "breadcrumbs.enabled": false,
};

/** A stand-in for Mix, which writes the dump that it finds prepared in the project. */
const FAKE_MIX = '#!/bin/sh\n[ "$1 $2" = "ash.manifest.dump -o" ] && cp prepared-dump "$3"\n';

const plain = (text) => text.replaceAll("\u00a0", " ");

/**
 * The desktop runs the server on Electron, which acts as Node only when it is told to. No Electron is
 * at hand, so this goes before the server's own code to give Node the same two traits.
 */
const AS_UNDER_ELECTRON = `if (process.env.ELECTRON_RUN_AS_NODE !== "1") throw new Error("A window would open.");
Object.defineProperty(process.versions, "electron", { value: "39.0.0", enumerable: true });`;

function startAsUnderElectron(dist) {
  for (const name of ["cli.js", "script-checker.js", "generator-worker.js"]) {
    const code = fs.readFileSync(path.join(dist, name), "utf8").replace(/^#!.*\n/, "");
    fs.writeFileSync(path.join(dist, name), `"use strict";${AS_UNDER_ELECTRON}\n${code}`);
  }
}

/**
 * Opens a copy of examples/ in a real VS Code that has the packaged extension installed. With a first
 * file it opens as `npm start` does, and otherwise without the example's own settings.
 * With `defaultSettings`, suggestions pop up and brackets close themselves, as they do for a new user.
 */
export async function openEditor({ prepare, settings, firstFile, defaultSettings } = {}) {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "ash-lens-test-"));
  const root = path.join(scratch, "shop");
  fs.cpSync("examples", root, { recursive: true });
  if (!firstFile) fs.rmSync(path.join(root, ".vscode"), { recursive: true });
  prepare?.(root);
  fs.writeFileSync(path.join(scratch, "mix"), FAKE_MIX, { mode: 0o755 });

  const password = randomUUID();
  const server = await startCodeServer({
    vsix: "ash-lens.vsix",
    password,
    settings: { ...(!defaultSettings && SETTINGS), ...settings },
    // Without VSCODE_CLI the editor takes its PATH from a login shell, and would find the real Mix.
    env: { PATH: `${scratch}:${process.env.PATH}`, VSCODE_CLI: "1" },
  });
  const extensions = path.join(server.state, "extensions");
  const installed = fs.readdirSync(extensions).find((name) => name.includes("ash-lens"));
  const dist = path.join(extensions, installed, "dist");
  startAsUnderElectron(dist);
  const executablePath =
    process.env.CHROMIUM ??
    execSync("command -v chromium || command -v chromium-browser || command -v google-chrome", {
      encoding: "utf8",
    }).trim();
  const browser = await chromium.launch({ executablePath, args: OFFLINE });
  const page = await browser.newPage({ viewport: { width: 1500, height: 920 } });
  await page.goto(addressOf(server.url, root, firstFile && path.join(root, firstFile)));
  await page.fill("input[type=password]", password);
  await page.keyboard.press("Enter");
  await page.waitForSelector(".explorer-folders-view", { timeout: 120_000 });

  const cursor = page.locator('[id="status.editor.selection"]');
  const editorOf = (name) => page.locator(`.monaco-editor[data-uri$="${name}"]`);
  const paneOf = (language) => page.locator(`.monaco-editor[data-uri^="ash-lens:/${language}"]`);

  /** VS Code closes a menu when something else happens meanwhile, so it is asked for again, as a user would. */
  async function untilItOpens(open) {
    for (let attempt = 1; ; attempt++) {
      try {
        return await open({ timeout: 2000 * attempt });
      } catch (error) {
        if (attempt === 5) throw error;
        await page.keyboard.press("Escape");
      }
    }
  }

  /** Playwright's `fill` types where the focus is, which is the user's file if the box has just closed. */
  const fill = (box, text, patience) =>
    page.locator(`${box} input:visible`).evaluate(
      (input, value) => {
        input.value = value;
        input.dispatchEvent(new Event("input", { bubbles: true }));
      },
      text,
      patience,
    );

  const paletteRows = page.locator(".quick-input-list .monaco-list-row:visible");

  async function search(text, row, patience) {
    await page.keyboard.press("F1");
    await fill(".quick-input-widget", text, patience);
    const found = paletteRows.filter({ hasText: row }).first();
    await found.waitFor(patience);
    return found;
  }

  const quickInput = (text, row) =>
    untilItOpens(async (patience) => {
      const found = await search(text, row, patience);
      await found.click({ ...patience, noWaitAfter: true });
    });

  async function backInEditor() {
    await page.locator(".quick-input-widget").waitFor({ state: "hidden" });
    await page.locator(".editor-instance .monaco-editor.focused").waitFor();
  }

  const menu = (key, rows, title) =>
    untilItOpens(async (patience) => {
      await page.keyboard.press(key);
      await page.locator(rows, { hasText: title }).first().waitFor(patience);
    });

  /** The lines in view. The editor keeps them in any order, and places them by `top`. */
  const linesIn = async (editor) =>
    plain(
      await editor.locator(".view-lines > .view-line").evaluateAll((lines) =>
        lines
          .sort((a, b) => parseFloat(a.style.top) - parseFloat(b.style.top))
          .map((line) => line.textContent)
          .join("\n"),
      ),
    );

  return {
    page,
    root,
    dist,
    /** The process ids of the language servers that this editor has started. */
    servers: () =>
      execSync("ps -eo pid,args", { encoding: "utf8" })
        .split("\n")
        .filter((line) => line.includes(server.state) && line.includes("dist/cli.js lsp"))
        .map((line) => parseInt(line)),
    editorOf,
    paneOf,
    linesIn,
    coloursIn: (editor) =>
      editor
        .locator(".view-line span span")
        .evaluateAll((spans) => new Set(spans.map((span) => span.className.split(" ")[0])).size),
    command: (title) => quickInput(`>${title}`, title),
    status: async () =>
      plain(await page.locator(".statusbar-item", { hasText: "Ash Lens:" }).innerText()).trim(),
    /** The text of every hover in view. The mouse may rest on a button, whose tooltip is one too. */
    hover: async () => (await page.locator(".monaco-hover:visible").allInnerTexts()).join("\n"),
    cursor: () => cursor.innerText(),
    squiggles: (name) => editorOf(name).locator(".squiggly-error").count(),
    screenshot: (name) =>
      page.screenshot({ animations: "disabled", path: `test/editor/screenshots/${name}.png` }),

    async openFolder(folder) {
      await page.goto(addressOf(server.url, folder));
      await page.waitForSelector(".explorer-folders-view", { timeout: 120_000 });
    },

    async reload() {
      await Promise.all([
        page.waitForEvent("load", { timeout: 120_000 }),
        quickInput(">Developer: Reload Window", "Reload Window"),
      ]);
      await page.waitForSelector(".editor-group-container", { timeout: 120_000 });
    },

    async open(name, folder = "lib/shop") {
      // By its whole path, since the list of files that Quick Open keeps lags behind the disk.
      await quickInput(path.join(root, folder, name), name);
      await editorOf(name).waitFor();
      await backInEditor();
    },

    /** The commands that the palette offers for the text, once the one with the title is among them. */
    commandsFor: (text, title) =>
      untilItOpens(async (patience) => {
        await search(`>${text}`, title, patience);
        const offered = await paletteRows.allInnerTexts();
        await page.keyboard.press("Escape");
        await backInEditor();
        return offered;
      }),

    async renameTo(name) {
      await page.keyboard.press("F2");
      await fill(".rename-box", name);
      await page.keyboard.press("Enter");
    },

    goTo: (line, column) =>
      untilItOpens(async (patience) => {
        await quickInput(`:${line}:${column}`, `line ${line}`);
        await backInEditor();
        await cursor.filter({ hasText: `Ln ${line},` }).waitFor(patience);
      }),

    /** Lists the quick fixes at the cursor, and waits until one with the title is among them. */
    quickFixes: (title) => menu("Control+.", ".action-widget .monaco-list-row", title),

    /** Lists the completions at the cursor, and waits until the one with the label is chosen. */
    completions: (label) =>
      menu("Control+Space", ".suggest-widget .monaco-list-row.focused", label),

    async choose(title) {
      const focused = page.locator(".action-widget .monaco-list-row.focused");
      for (let step = 0; step < 10 && !(await focused.innerText()).includes(title); step++)
        await page.keyboard.press("ArrowDown");
      await page.keyboard.press("Enter");
    },

    async close() {
      await browser.close();
      await server.stop();
      fs.rmSync(scratch, { recursive: true, force: true });
    },
  };
}
