import { uniqueBy } from "../../../../shared/src/collections";
import { contractOf, type Contract } from "../../../../shared/src/contract/contract";
import { SelectionReader, type Level } from "../../../../shared/src/contract/selection";
import { endpointOf } from "../../../../shared/src/introspection/actions";
import type { Project } from "../../../../shared/src/model/project";
import { clientNames } from "../../../../shared/src/naming/client-names";
import { parseName } from "../../../../shared/src/naming/formatters";
import type { CallCode } from "../../../../shared/src/rules/call-rules";
import type { Severity } from "../../../../shared/src/rules/rule";
import { namesCode } from "../../../../shared/src/rules/silencing";
import { code } from "../../../../shared/src/rules/support/wording";
import type { ScriptValue } from "../../script-checker/messages";
import type { FileRange } from "../../workspace/positions";
import { textOfScript } from "./script-text";
import { traceFrontEnd, type Codebase, type ScriptCall, type ScriptUse } from "./uses";

/** Front-end code that type-checks, but fails or misleads at run time. */
interface CallProblem extends FileRange {
  code: string;
  message: string;
}

export function entryOf(value: ScriptValue | undefined, key: string): ScriptValue | undefined {
  return value?.kind === "object"
    ? value.entries.findLast((one) => one.key === key)?.value
    : undefined;
}

/** Whether an object is certain not to have a key. */
export function lacks(value: ScriptValue | undefined, key: string): boolean {
  return value?.kind === "object" && !value.open && !entryOf(value, key);
}

function problem({ file, range }: FileRange, code: CallCode, message: string): CallProblem {
  return { file, range, code, message };
}

function mappedNameInQuery(project: Project, use: ScriptUse): CallProblem[] {
  const [symbol] = use.symbols;
  const filters = use.targets.some(({ within }) => within.endsWith("FilterInput"));
  if (symbol?.kind !== "field" || use.doubt || !(use.isSortKey || filters)) return [];
  const names = clientNames(project, "typescript");
  const { name } = symbol.declared;
  if (names.exact || use.name === name || parseName(use.name, names.inputFormatter) === name)
    return [];
  const verb = filters ? "filter" : "sort";
  const message = `The server cannot ${verb} by ${code(use.name)}: there it does not map the name back to ${code(name)}, and answers with an internal error. Rename the field to a name that needs no mapping.`;
  return [problem(use, "mapped-name-in-query", message)];
}

const EMPTY_SELECTION = "The server refuses an empty selection here. Name at least one field.";

class CallChecker {
  readonly #names;

  constructor(
    private readonly project: Project,
    private readonly call: ScriptCall,
    private readonly endpoint: Contract,
  ) {
    this.#names = clientNames(project, "typescript");
  }

  /** Most of these faults were recorded on a server from before `manifestTypes`, so later versions are spared. */
  get #isRecorded(): boolean {
    return !this.project.supports("manifestTypes");
  }

  check(): CallProblem[] {
    const { rpc } = this.endpoint;
    if (!this.#isRecorded) return this.#fields();
    const is = (variant: { validates?: boolean; channel?: boolean }) =>
      this.call.callee.within === this.#names.functionName(rpc.name, variant);
    if (is({ validates: true }) || is({ validates: true, channel: true }))
      return this.#validation();
    return [...this.#fields(), ...(is({}) ? this.#page() : [])];
  }

  #option(name: string): ScriptValue | undefined {
    return entryOf(this.call.config, this.#names.format(name));
  }

  #validation(): CallProblem[] {
    const { rpc, getBy } = this.endpoint;
    const message = `This always fails: ${code(rpc.name)} has ${code("get_by")}, which the server requires and the validation function does not send.`;
    return getBy.length > 0 ? [problem(this.call, "unusable-validation", message)] : [];
  }

  #page(): CallProblem[] {
    const { pagination } = this.endpoint;
    const page = this.#option("page");
    if (!page || pagination?.required !== false) return [];
    const has = (key: string) => entryOf(page, this.#names.format(key)) !== undefined;
    const without = (...keys: string[]) =>
      keys.every((key) => lacks(page, this.#names.format(key)));
    const start = pagination.offset ? ` Add ${code("offset: 0")} to have it typed as one.` : "";
    const message =
      has("limit") && without("offset", "after", "before")
        ? `With only a limit, the result is typed as an array, and the server sends a page.${start}`
        : has("offset") &&
          without("limit") &&
          pagination.defaultLimit === undefined &&
          `Without a limit, the result is typed as a page, and the server sends an array of every record. Add a ${code("limit")}.`;
    return message ? [problem(page, "misleading-page", message)] : [];
  }

  #fields(): CallProblem[] {
    const { resource, action } = this.endpoint;
    const fields = this.#option("fields");
    const needsSome = this.endpoint.fields === "required";
    if (fields?.kind === "list" && !fields.open && fields.items.length === 0 && needsSome)
      return [problem(fields, "empty-selection", EMPTY_SELECTION)];
    if (!this.#isRecorded) return [];
    const reader = new SelectionReader(this.project, this.#names);
    return this.#selection(reader, reader.levelAt(resource, action), fields);
  }

  #selection(
    reader: SelectionReader,
    level: Level | "plain" | undefined,
    fields: ScriptValue | undefined,
  ): CallProblem[] {
    if (typeof level !== "object" || fields?.kind !== "list") return [];
    const entries = fields.items.flatMap((item) => (item.kind === "object" ? item.entries : []));
    return entries.flatMap(({ key, value }) => {
      const field = this.#names.resolve(key, level.members, level.clientName);
      if (!field) return [];
      const args = entryOf(value, this.#names.format("args"));
      const missing = ("arguments" in field ? field.arguments : [])
        .filter((argument) => !argument.allowNil && !argument.default)
        .map(({ name }) => this.#names.format(name))
        .filter((name) => lacks(args, name))
        .map((name) =>
          problem(
            args ?? value,
            "missing-calculation-argument",
            `${code(key)} requires the argument ${code(name)}, though its type does not.`,
          ),
        );
      const inner = entryOf(value, this.#names.format("fields")) ?? value;
      return [...missing, ...this.#selection(reader, reader.innerLevel(field), inner)];
    });
  }
}

function problemsOfCall(project: Project, call: ScriptCall): CallProblem[] {
  const endpoint = call.rpc.kind === "rpc_action" && endpointOf(project, call.rpc);
  return endpoint ? new CallChecker(project, call, contractOf(project, endpoint)).check() : [];
}

/** The problems of a front end, at their configured levels. `only` limits the trace to some files. */
export async function checkCallSites(
  codebase: Codebase,
  project: Project,
  only?: string[],
): Promise<(CallProblem & { severity: Severity })[]> {
  const { workspace } = codebase;
  const { uses, calls } = await traceFrontEnd(codebase, project, { only });
  const levels = workspace.settingsFor(project.sources.root).rules;
  const problems = [
    ...uses.flatMap((use) => mappedNameInQuery(project, use)),
    ...calls.flatMap((call) => problemsOfCall(project, call)),
  ];
  const keyOf = (one: CallProblem) => JSON.stringify([one.file, one.range, one.message]);
  return uniqueBy(problems, keyOf).flatMap((one) => {
    const severity = levels?.[one.code] ?? "warning";
    const { line } = one.range.start;
    const around = textOfScript(workspace, one.file)
      .split("\n")
      .slice(Math.max(0, line - 1), line + 1);
    const isSilenced = around.some((text) => namesCode(text, "//", one.code));
    const isLeftOut = isSilenced || workspace.isExcluded(project, one.file);
    return severity === "off" || isLeftOut ? [] : [{ ...one, severity }];
  });
}
