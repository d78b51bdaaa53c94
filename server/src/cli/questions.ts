/** `describe`, `references` and `rename`. */
import type { Span } from "../../../shared/src/elixir/span";
import { RenameRefused } from "../../../shared/src/rename/consequence";
import { startOf } from "../features/places";
import { unparsedFiles, type CatalogueEntry } from "../features/questions/catalogue";
import { describedText, explanationNamed, mermaidNamed } from "../features/questions/describe";
import { referencesNamed, referencesText } from "../features/questions/references";
import { planRename, refusalText, renameNotes, renameTally } from "../features/questions/rename";
import { UnresolvedName, unresolvedText } from "../features/questions/resolve";
import { writeSources } from "../workspace/write-files";
import { CommandContext, EXIT, print, printJson, type CommonOptions } from "./context";
import { warnOfSkippedInput } from "./skipped-input";

type QuestionOptions = CommonOptions & { project: string; format: string };

const placeOfSpan = (context: CommandContext, at: Span) =>
  context.place(context.workspace.positions.locate(at) ?? startOf(context.workspace, at));

const subjectJson = (context: CommandContext, { name, kind, at }: CatalogueEntry) => ({
  name,
  kind,
  declaration: placeOfSpan(context, at),
});

/** Runs a question. An unresolved name or a refused rename becomes a message and an exit status. */
async function answer(options: QuestionOptions, ask: (context: CommandContext) => Promise<void>) {
  const context = await CommandContext.around(options.project, options);
  const isJson = options.format === "json";
  warnOfSkippedInput(context);
  for (const file of unparsedFiles(context.workspace))
    context.note(`${context.relative(file)} does not parse, so the answer may be incomplete.`);
  try {
    await ask(context);
  } catch (error) {
    if (error instanceof UnresolvedName) {
      process.exitCode = EXIT.wrongCall;
      context.note(`ash-lens: ${unresolvedText(context, error)}`);
      const candidates = error.candidates.map(({ place, ...one }) => ({
        ...one,
        ...context.place(place),
      }));
      if (isJson) printJson({ error: error.message, candidates });
    } else if (error instanceof RenameRefused) {
      process.exitCode = EXIT.errorsFound;
      context.note(`ash-lens: ${refusalText(context, error)}`);
      if (isJson) printJson({ error: refusalText(context, error) });
    } else throw error;
  }
}

export const describe = (name: string, options: QuestionOptions) =>
  answer(options, async (context) => {
    if (options.format === "mermaid") return print(await mermaidNamed(context, name));
    const explanation = await explanationNamed(context, name);
    if (options.format === "text") return print(describedText(context, explanation));
    // `phrases` repeats `sentence` in pieces, for the editor's links.
    printJson(explanation, (key, value) => {
      if (key === "phrases") return undefined;
      if (key === "obstacles") return (value as Span[]).map((at) => placeOfSpan(context, at));
      return key === "at" && value ? placeOfSpan(context, value as Span) : value;
    });
  });

export const references = (name: string, options: QuestionOptions) =>
  answer(options, async (context) => {
    const found = await referencesNamed(context, name);
    if (options.format === "text") return print(referencesText(context, found));
    printJson({
      ...subjectJson(context, found.entry),
      references: found.places.map((place) => ({ ...context.place(place), text: place.text })),
    });
  });

export const rename = (
  name: string,
  newName: string,
  options: QuestionOptions & { write?: boolean },
) =>
  answer(options, async (context) => {
    const plan = await planRename(context, name, newName);
    const { entry, texts, diff, offers, bare, warnings, obstacle } = plan;
    // The places are worked out before the files change.
    const json = {
      ...subjectJson(context, entry),
      newName,
      diff,
      offers: offers.map(({ file, range, ...offer }) => ({
        ...context.place({ file, range }),
        ...offer,
      })),
      bareMatches: bare.map((place) => context.place(place)),
      warnings,
      obstacle,
    };
    const written = !!options.write && obstacle === undefined;
    if (written) writeSources(context.workspace, texts);
    else if (options.write) process.exitCode = EXIT.errorsFound;
    if (options.format === "json") return printJson({ ...json, written });
    const outcome = obstacle
      ? `${options.write ? "Nothing was written." : "--write would refuse."} ${obstacle}`
      : written
        ? "The diff was written."
        : "Nothing was written. Add --write to apply the diff.";
    const paragraphs = [
      diff.replaceAll("\r\n", "\n").replace(/\n$/, ""),
      ...renameNotes(context, plan),
    ];
    print([...paragraphs.filter(Boolean), `${renameTally(plan)} ${outcome}`].join("\n\n"));
  });
