import * as vscode from "vscode";
import type { Location, Position, Range } from "../../shared/src/protocol";

export function toRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

export function toLocation({ uri, range }: Location): vscode.Location {
  return new vscode.Location(vscode.Uri.parse(uri), toRange(range));
}

/** The URI with which a document link opens a file at a position. */
export function toLinkTarget({ uri, range: { start } }: Location): vscode.Uri {
  return vscode.Uri.parse(uri).with({ fragment: `L${start.line + 1},${start.character + 1}` });
}

export function fromPosition({ line, character }: vscode.Position): Position {
  return { line, character };
}
