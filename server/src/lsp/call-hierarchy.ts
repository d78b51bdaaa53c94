import {
  SymbolKind,
  type CallHierarchyItem,
  type CancellationToken,
} from "vscode-languageserver/node";
import {
  callItemAt,
  incomingCalls,
  outgoingCalls,
  type CallItem,
  type Calls,
} from "../features/call-hierarchy";
import { cancellable, type Session } from "./session";

const KINDS: [CallItem["kind"], SymbolKind][] = [
  ["action", SymbolKind.Method],
  ["rpc", SymbolKind.Interface],
  ["function", SymbolKind.Function],
  ["section", SymbolKind.Namespace],
  ["file", SymbolKind.File],
];

export function serveCallHierarchy(session: Session): void {
  const { connection, uris } = session;
  const { callHierarchy } = connection.languages;
  const toLsp = ({ file, kind, ...item }: CallItem): CallHierarchyItem => ({
    ...item,
    uri: uris.uriOf(file),
    kind: KINDS.find(([ours]) => ours === kind)?.[1] ?? SymbolKind.Function,
  });
  const follow = (find: typeof incomingCalls, item: CallHierarchyItem, token: CancellationToken) =>
    cancellable(session, "The call hierarchy", token, async (codebase): Promise<Calls[]> => {
      const file = uris.pathOf(item.uri);
      const kind = KINDS.find(([, theirs]) => theirs === item.kind)?.[0];
      return file && kind ? find(codebase, { detail: "", ...item, file, kind }) : [];
    });

  callHierarchy.onPrepare(({ textDocument, position }, token) =>
    cancellable(session, "The call hierarchy", token, async (codebase) => {
      const file = uris.pathOf(textDocument.uri);
      const item = file && (await callItemAt(codebase, file, position));
      return item ? [toLsp(item)] : undefined;
    }),
  );
  callHierarchy.onIncomingCalls(async ({ item }, token) =>
    ((await follow(incomingCalls, item, token)) ?? []).map((calls) => ({
      from: toLsp(calls.item),
      fromRanges: calls.places.map(({ range }) => range),
    })),
  );
  callHierarchy.onOutgoingCalls(async ({ item }, token) =>
    ((await follow(outgoingCalls, item, token)) ?? []).map((calls) => {
      // LSP takes only ranges in the caller's file, but a call may be in a change module's file.
      const here = calls.places.filter(({ file }) => file === uris.pathOf(item.uri));
      const fromRanges = here.length > 0 ? here.map(({ range }) => range) : [item.selectionRange];
      return { to: toLsp(calls.item), fromRanges };
    }),
  );
}
