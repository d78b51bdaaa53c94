import { randomUUID } from "node:crypto";
import * as vscode from "vscode";

/** The diagram's page. It holds none of the user's text, and may load only our one script and stylesheet. */
export function diagramPage(webview: vscode.Webview, folder: vscode.Uri): string {
  const nonce = randomUUID();
  const address = (name: string) =>
    webview.asWebviewUri(vscode.Uri.joinPath(folder, name)).toString();
  const policy = `default-src 'none'; script-src 'nonce-${nonce}'; style-src 'nonce-${nonce}'; base-uri 'none'; form-action 'none'`;
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta http-equiv="Content-Security-Policy" content="${policy}" />
    <link rel="stylesheet" nonce="${nonce}" href="${address("diagram.css")}" />
    <title>Diagram</title>
  </head>
  <body>
    <div id="toolbar" role="toolbar">
      <select id="detail" aria-label="What each resource shows">
        <option value="names">Names</option>
        <option value="keys">Keys</option>
        <option value="fields">All fields</option>
      </select>
      <label id="others-label" hidden><input id="others" type="checkbox" /> Other domains</label>
      <select id="find" aria-label="Go to a resource"></select>
      <button id="zoom-out" aria-label="Zoom out">−</button>
      <button id="zoom-in" aria-label="Zoom in">+</button>
      <button id="fit">Fit</button>
      <button id="mermaid">Export Mermaid</button>
      <button id="svg">Export SVG</button>
    </div>
    <p id="note" role="status">Reading the project…</p>
    <div id="viewport" tabindex="0" aria-label="Diagram. The arrow keys pan it."><div id="canvas"></div></div>
    <script nonce="${nonce}" src="${address("diagram.js")}"></script>
  </body>
</html>`;
}
