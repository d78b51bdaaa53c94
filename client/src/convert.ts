import * as vscode from "vscode";
import type { Location, Position, Range } from "../../shared/src/protocol";

export function toRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

export function toLocation({ uri, range }: Location): vscode.Location {
  return new vscode.Location(vscode.Uri.parse(uri), toRange(range));
}

export function fromPosition({ line, character }: vscode.Position): Position {
  return { line, character };
}
