import { byName } from "../../../shared/src/collections";
import { atomSource } from "../../../shared/src/elixir/quoted-text";
import { extentOf, isOperator, type Call } from "../../../shared/src/elixir/syntax";
import { queryFor } from "../../../shared/src/memo";
import type { Project } from "../../../shared/src/model/project";
import type { Position } from "../../../shared/src/protocol";
import { allDefines, functionNames } from "../../../shared/src/references/calls/defines";
import type { CodeCandidate } from "../../../shared/src/references/inputs";
import {
  interfaceSignature,
  type InterfaceParameter,
} from "../../../shared/src/references/interface-signature";
import type { InterfaceFunction } from "../../../shared/src/references/interfaces";
import type { Workspace } from "../workspace/workspace";
import { typeSummary } from "./ash-summary";
import { textToDraft, withDraft, type ParsedDraft } from "./completion/code-drafts";
import { draftsOf, typingAt, type Draft } from "./completion/typing";
import { escapeMarkdown, inlineCode } from "./markdown";
import { pathTo } from "./uses/elixir-context";
import { ELIXIR } from "./uses/files";

export interface SignatureHelp {
  label: string;
  /** Markdown, as is the documentation of each parameter. */
  documentation: string;
  /** `start` is the offset of the parameter's label in that of the signature. */
  parameters: { label: string; start: number; documentation: string }[];
  activeParameter: number;
}

/** How many characters before the cursor are searched for a `define`'s name, before the file is parsed. */
const LONGEST_CALL = 4000;

const interfaceWords = queryFor(
  (project: Project) => new Set(allDefines(project).flatMap((define) => functionNames(define))),
);

function parameterLabels(called: InterfaceFunction): string[] {
  const { parameters, takesParams } = interfaceSignature(called);
  return [
    ...parameters.map(({ name, optional }) => (optional ? `${name} \\\\ default` : name)),
    ...(takesParams ? ["params \\\\ %{}"] : []),
    "opts \\\\ []",
  ];
}

export function signatureLabel(called: InterfaceFunction): string {
  return `${called.name}(${parameterLabels(called).join(", ")})`;
}

function inputLine(project: Project, { name, type, required, symbol }: CodeCandidate): string {
  const facts = [type && inlineCode(typeSummary(project, type)), required && "required"];
  const description = symbol?.declared.description?.split("\n")[0];
  const head = [inlineCode(name), facts.filter(Boolean).join(", ")].filter(Boolean).join(": ");
  return description ? `${head}. ${escapeMarkdown(description)}` : head;
}

function parameterDocs(project: Project, called: InterfaceFunction): string[] {
  const { parameters, takesParams, inputs, options } = interfaceSignature(called);
  function ofPositional({ name, role, symbol }: InterfaceParameter): string {
    if (role === "actor") return "The actor that would run the action.";
    if (role === "record") return `A record of ${inlineCode(called.symbol.resource.name)}.`;
    const declared = symbol?.declared;
    const type =
      declared && "type" in declared && typeof declared.type === "object"
        ? declared.type
        : undefined;
    return inputLine(project, byName(inputs, name) ?? { name, type, symbol });
  }
  const others = inputs
    .filter(({ name }) => !byName(parameters, name))
    .toSorted((a, b) => Number(!!b.required) - Number(!!a.required));
  const ofParams = others.map((input) => `- ${inputLine(project, input)}`).join("\n");
  return [
    ...parameters.map(ofPositional),
    ...(takesParams ? [ofParams || "The action takes no other input."] : []),
    options.map((name) => inlineCode(`${name}:`)).join(" "),
  ];
}

function helpFor(project: Project, called: InterfaceFunction, index: number, isKeywords: boolean) {
  const { symbol, name } = called;
  const [labels, docs] = [parameterLabels(called), parameterDocs(project, called)];
  const word = symbol.kind === "action" ? symbol.declared.type : "calculate";
  const runs = `${inlineCode(`${word} ${atomSource(symbol.declared.name)}`)} of ${inlineCode(symbol.resource.name)}`;
  const description = symbol.declared.description?.split(/\n\s*\n/)[0]?.trim();
  const startOf = (position: number) =>
    labels.slice(0, position).reduce((sum, label) => sum + label.length + 2, name.length + 1);
  const areOptions = isKeywords && index >= interfaceSignature(called).parameters.length;
  return {
    label: signatureLabel(called),
    documentation: description ? `${runs}\n\n${escapeMarkdown(description)}` : runs,
    parameters: labels.map((label, position) => ({
      label,
      start: startOf(position),
      documentation: docs[position] ?? "",
    })),
    activeParameter: areOptions ? labels.length - 1 : index,
  };
}

/** Help for the innermost call around an offset. Other functions are left to the Elixir language server. */
function helpAt(
  project: Project,
  file: string,
  { text, body, sites }: ParsedDraft,
  offset: number,
): SignatureHelp | undefined {
  const path = pathTo(body, file, offset);
  const call = path.findLast(
    (node): node is Call =>
      node.kind === "call" && offset > node.nameAt.end && (!node.parens || offset < node.at.end),
  );
  if (!call || !interfaceWords(project).has(call.name)) return undefined;
  const called = sites().find(
    ({ at, kind }) => kind === "function" && at.start === call.nameAt.start,
  )?.meant?.function;
  if (!called) return undefined;
  const parent = path[path.indexOf(call) - 1];
  const isPiped = isOperator(parent, "|>") && parent.operands[1] === call;
  const index = call.args.filter((arg) =>
    text.slice(extentOf(arg).end, offset).includes(","),
  ).length;
  const argument = call.args[index];
  const isKeywords = argument?.kind === "list" && argument.style === "bare";
  return helpFor(project, called, index + Number(isPiped), isKeywords);
}

/** The parameters, inputs and options of the code interface function whose call is being written. */
export function signatureHelp(
  workspace: Workspace,
  file: string,
  position: Position,
): SignatureHelp | undefined {
  const { files, positions } = workspace;
  const project = ELIXIR.test(file) ? workspace.projectOf(file) : undefined;
  const lines = positions.lines(file);
  const [text, offset] = [lines.getText(), lines.offsetAt(position)];
  const words = text.slice(Math.max(0, offset - LONGEST_CALL), offset).match(/\w+[?!]?/g) ?? [];
  if (!project || !words.some((word) => interfaceWords(project).has(word))) return undefined;
  const helpIn = (draft: Draft, at: number) =>
    withDraft(workspace, project, file, draft, (reading) => helpAt(project, file, reading, at));
  const focus = textToDraft(workspace, project, file, offset);
  if (!files.syntaxProblem(file))
    return helpIn({ text: focus.text, ...files.parse(file, focus.text) }, focus.offset);
  const typing = typingAt(files.parse, file, focus.text, focus.offset, "code");
  const [draft] = typing ? draftsOf(files.parse, typing) : [];
  return typing && draft ? helpIn(draft, typing.before.length + 1) : undefined;
}
