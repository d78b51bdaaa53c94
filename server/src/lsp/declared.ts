/**
 * Reduces the server's messages to the capabilities that the client declared, so that a handler can
 * build its richest reply. A handler checks a capability itself only where the reply is built
 * differently, as with snippets.
 */
import {
  CompletionItemKind,
  MarkupContent,
  MarkupKind,
  SymbolKind,
  type ClientCapabilities,
  type CodeAction,
  type Command,
  type CompletionItem,
  type CompletionList,
  type Diagnostic,
  type DocumentSymbol,
  type Hover,
  type PublishDiagnosticsParams,
  type SignatureHelp,
  type SymbolInformation,
} from "vscode-languageserver/node";
import { plainTextOf } from "./plain-text";

/** A property that is `undefined` is left out of the JSON. */
const ifDeclared = <T>(capability: unknown, value: T) => (capability ? value : undefined);

/** A client lists its formats by preference, and one that lists none gets plain text. */
function fitMarkup(content: MarkupContent, formats: MarkupKind[] = []): MarkupContent {
  return content.kind === MarkupKind.Markdown && formats[0] !== MarkupKind.Markdown
    ? { kind: MarkupKind.PlainText, value: plainTextOf(content.value) }
    : content;
}

function fitDocumentation<T extends { documentation?: string | MarkupContent }>(
  part: T,
  formats: MarkupKind[] | undefined,
): T {
  if (!MarkupContent.is(part.documentation)) return part;
  const markup = fitMarkup(part.documentation, formats);
  return { ...part, documentation: markup.kind === MarkupKind.Markdown ? markup : markup.value };
}

/** A client that lists no kinds knows those of the protocol's first version, which are numbered 1 to 18. */
const knowsKind = (kind: number, valueSet: number[] | undefined) =>
  kind <= 18 || !!valueSet?.includes(kind);

function fitSymbol<T extends DocumentSymbol | SymbolInformation>(
  symbol: T,
  valueSet: SymbolKind[] | undefined,
): T {
  const children = "children" in symbol ? symbol.children : undefined;
  return {
    ...symbol,
    kind: knowsKind(symbol.kind, valueSet) ? symbol.kind : SymbolKind.Field,
    children: children?.map((child) => fitSymbol(child, valueSet)),
  };
}

function fitCompletion(item: CompletionItem, { textDocument }: ClientCapabilities): CompletionItem {
  const { completionItem: declared, completionItemKind } = textDocument?.completion ?? {};
  const { kind } = item;
  return {
    ...fitDocumentation(item, declared?.documentationFormat),
    kind: !kind || knowsKind(kind, completionItemKind?.valueSet) ? kind : CompletionItemKind.Value,
    labelDetails: ifDeclared(declared?.labelDetailsSupport, item.labelDetails),
    preselect: ifDeclared(declared?.preselectSupport, item.preselect),
    commitCharacters: ifDeclared(declared?.commitCharactersSupport, item.commitCharacters),
    insertTextMode: ifDeclared(declared?.insertTextModeSupport, item.insertTextMode),
    tags: ifDeclared(declared?.tagSupport, item.tags),
  };
}

function fitSignatures(help: SignatureHelp, { textDocument }: ClientCapabilities): SignatureHelp {
  const formats = textDocument?.signatureHelp?.signatureInformation?.documentationFormat;
  const signatures = help.signatures.map((one) => ({
    ...fitDocumentation(one, formats),
    parameters: one.parameters?.map((parameter) => fitDocumentation(parameter, formats)) ?? [],
  }));
  return { ...help, signatures };
}

function fitDiagnostic(diagnostic: Diagnostic, { textDocument }: ClientCapabilities): Diagnostic {
  const declared = textDocument?.publishDiagnostics;
  return {
    ...diagnostic,
    relatedInformation: ifDeclared(declared?.relatedInformation, diagnostic.relatedInformation),
    tags: ifDeclared(declared?.tagSupport, diagnostic.tags),
    codeDescription: ifDeclared(declared?.codeDescriptionSupport, diagnostic.codeDescription),
  };
}

function fitAction(action: CodeAction | Command, capabilities: ClientCapabilities) {
  if (typeof action.command === "string") return action;
  const { isPreferred, diagnostics, disabled } = action as CodeAction;
  const declared = capabilities.textDocument?.codeAction;
  return {
    ...action,
    isPreferred: ifDeclared(declared?.isPreferredSupport, isPreferred),
    disabled: ifDeclared(declared?.disabledSupport, disabled),
    diagnostics: diagnostics?.map((one) => fitDiagnostic(one, capabilities)),
  };
}

/** Fits the result of a request, or the parameters of a notification, by its method. */
export function fitToClient<T>(method: string, value: T, capabilities: ClientCapabilities): T {
  return value && (fit(method, value, capabilities) as T);
}

function fit(method: string, value: unknown, capabilities: ClientCapabilities): unknown {
  const { textDocument, workspace } = capabilities;
  switch (method) {
    case "textDocument/hover": {
      const hover = value as Hover;
      return MarkupContent.is(hover.contents)
        ? { ...hover, contents: fitMarkup(hover.contents, textDocument?.hover?.contentFormat) }
        : hover;
    }
    case "textDocument/completion": {
      const reply = value as CompletionItem[] | CompletionList;
      const fitAll = (items: CompletionItem[]) =>
        items.map((item) => fitCompletion(item, capabilities));
      return Array.isArray(reply) ? fitAll(reply) : { ...reply, items: fitAll(reply.items) };
    }
    case "textDocument/signatureHelp":
      return fitSignatures(value as SignatureHelp, capabilities);
    case "textDocument/documentSymbol":
      return (value as DocumentSymbol[]).map((symbol) =>
        fitSymbol(symbol, textDocument?.documentSymbol?.symbolKind?.valueSet),
      );
    case "workspace/symbol":
      return (value as SymbolInformation[]).map((symbol) =>
        fitSymbol(symbol, workspace?.symbol?.symbolKind?.valueSet),
      );
    case "textDocument/codeAction":
      return (value as (CodeAction | Command)[]).map((action) => fitAction(action, capabilities));
    case "codeAction/resolve":
      return fitAction(value as CodeAction, capabilities);
    case "textDocument/publishDiagnostics": {
      const params = value as PublishDiagnosticsParams;
      const diagnostics = params.diagnostics.map((one) => fitDiagnostic(one, capabilities));
      return { ...params, diagnostics };
    }
    default:
      return value;
  }
}
