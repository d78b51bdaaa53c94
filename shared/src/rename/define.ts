import type { Change, Fix } from "../editing/change";
import { KERNEL_NAMES } from "../elixir/kernel";
import { atomSource } from "../elixir/quoted-text";
import { encloses, type Span } from "../elixir/span";
import { sectionOf } from "../model/options";
import type { Project } from "../model/project";
import { code } from "../prose";
import { definesOf, functionNames, type Define } from "../references/calls/defines";
import type { FunctionMention } from "../references/calls/mentions";
import { RenameRefused } from "./consequence";
import { writtenName } from "./in-dsl";
import { checkPlainName } from "./new-name";

const RESERVED = /^(do|end|fn|when|and|or|not|in|else|catch|rescue|after|module_info|__\w+__)$/;

export function checkDefineRenamable(project: Project, define: Define): void {
  const { name, nameAt, at } = define;
  if (!project.sources.files().includes(nameAt.file))
    throw new RenameRefused(`${code(name)} is declared outside the project's own source.`);
  // A name that comes from a variable may be used elsewhere too, so it must be written in the
  // statement itself.
  if (writtenName(project, define) !== name || !encloses(at, nameAt))
    throw new RenameRefused(`The name ${code(name)} is computed, so it cannot be rewritten.`);
}

export function checkDefineName(project: Project, define: Define, to: string): void {
  checkPlainName(to);
  if (RESERVED.test(to)) throw new RenameRefused(`Elixir reserves ${code(to)}.`);
  if (to.endsWith("!"))
    throw new RenameRefused(`Leave out the ${code("!")}. Ash adds the raising form itself.`);
  if (to.endsWith("?") !== define.name.endsWith("?"))
    throw new RenameRefused(
      `A ${code("?")} at the end changes which functions Ash defines, so a rename cannot add or drop it.`,
    );
  const others = definesOf(project, define.host).filter(
    (other) => other !== define && other.module === define.module,
  );
  const written = project.signature(define.module)?.expansion.functions;
  const taken = functionNames(define, to).find((name) => written?.has(name));
  const clash = functionNames(define, to).find((name) =>
    others.some((other) => functionNames(other).includes(name)),
  );
  const name = taken ?? clash;
  if (name) throw new RenameRefused(`${code(name)} is already a function of ${define.module}.`);
}

/** Refuses a new name that would capture another local function's calls, or lose its own local calls to Kernel. */
export function checkLocalClashes(
  define: Define,
  to: string,
  { ofOldName, ofNewName }: Record<"ofOldName" | "ofNewName", FunctionMention[]>,
): void {
  const oldNames = functionNames(define);
  const seesDefine = ({ scope }: FunctionMention) =>
    scope.module === define.module ||
    scope.imports.some(
      ({ module, only }) =>
        module === define.module &&
        (only?.some((entry) => oldNames.includes(entry.replace(/\/\d+$/, ""))) ?? true),
    );
  const isLocal = ({ form, scope, delegatesAt }: FunctionMention) =>
    form === "head" ||
    !!delegatesAt ||
    (form === "local" && (!!scope.isInFunction || scope.module !== define.module));
  const rival = ofNewName.find((mention) => isLocal(mention) && seesDefine(mention));
  if (rival)
    throw new RenameRefused(
      `${code(rival.name)} already names another function where those of ${define.module} need no prefix.`,
      rival.at,
    );
  const shadowed = functionNames(define, to).find((name) => KERNEL_NAMES.has(name));
  const call = ofOldName.find(({ form }) => form === "local");
  if (shadowed && call)
    throw new RenameRefused(
      `A call without a module would mean Kernel's ${code(shadowed)}.`,
      call.at,
    );
}

/** AshPhoenix's `form :name` sets the arguments of the `form_to_` function of that `define`. */
export function formsNaming(project: Project, { host, name }: Define): Span[] {
  const module = project.resource(host) ?? project.domain(host);
  const forms = (module && sectionOf(module, "forms"))?.statement.body ?? [];
  const named = forms
    .map(({ args }) => args[0])
    .find((term) => term?.kind === "atom" && term.name === name);
  return named ? [named.at] : [];
}

/** Renames the `define`. If its name also chose the action, it gets `action:` with the old name. */
export function renameDefineInDsl(
  project: Project,
  defines: [Define, ...Define[]],
  to: string,
): Fix {
  const [{ name, nameAt, at, statement, option }] = defines;
  const places = new Set([nameAt, ...defines.flatMap((one) => formsNaming(project, one))]);
  const changes = [...places].map((place): Change => ({ kind: "replace", at: place, text: to }));
  if (!statement.term(option))
    changes.push({ kind: "add-option", at, name: option, value: atomSource(name) });
  return { title: `Rename to ${code(to)}`, preferred: false, changes };
}
