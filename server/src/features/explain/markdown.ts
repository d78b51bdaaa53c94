/** Renders an explanation as Markdown that also reads well unrendered, which is how the pane shows it. */
import { isPresent, plural } from "../../../../shared/src/collections";
import { atomSource } from "../../../../shared/src/elixir/quoted-text";
import { encloses, type Span } from "../../../../shared/src/elixir/span";
import type { Phrase } from "../../../../shared/src/policies/sentence";
import { codeBlock, inlineCode as code } from "../markdown";
import type {
  AccessRow,
  ActionExplanation,
  DomainExplanation,
  ExplainedAccess,
  ExplainedInput,
  ExplainedStep,
  Explanation,
  FieldExplanation,
  ListedField,
  ResourceExplanation,
} from "./explanation";

/** One line of Markdown. Only a blank line, a section's heading and a table's head have no place. */
export interface Line {
  text: string;
  at?: Span | undefined;
  /** Stretches of the line that have a place of their own, such as the checks in a sentence. */
  parts?: { start: number; end: number; at: Span }[];
}

/** Renders text in which backticks mark code. To keep it legible, only possible markup or links are escaped. */
function prose(text: string): string {
  const escaped = (part: string) =>
    part.replace(/[\\*[\]<>&|~$@]|^#|(?<!\w)_|_(?!\w)|:(?=\/\/)|(?<=www)\./g, "\\$&");
  return text
    .split("`")
    .map((part, index) => (index % 2 === 1 ? part && code(part) : escaped(part)))
    .join("");
}

const BLANK: Line = { text: "" };

const section = (heading: string, lines: Line[]): Line[] =>
  lines.length > 0 ? [BLANK, { text: `## ${heading}` }, BLANK, ...lines] : [];

const remarks = (all: (string | false | undefined)[]) => {
  const text = all.filter(isPresent).join(", ");
  return text && ` (${text})`;
};

function phraseLine(start: string, phrases: Phrase[], at: Span, end = ""): Line {
  const line = { text: start, at, parts: [] as NonNullable<Line["parts"]> };
  for (const phrase of phrases) {
    const from = line.text.length;
    line.text += phrase.text.replace(/\s*\n\s*/g, " ");
    if (phrase.at) line.parts.push({ start: from, end: line.text.length, at: phrase.at });
  }
  return { ...line, text: line.text + end };
}

function inputLine({ name, type, kind, required, default: value, at }: ExplainedInput): Line {
  const more = remarks([kind, required && "required", value && `default ${code(value)}`]);
  return { text: `- ${code(name)}: ${code(type)}${more}`, at };
}

const ORIGINS = { global: "global", pipeline: "from a pipeline", extension: "from an extension" };

function stepText(step: ExplainedStep, isObstacle: boolean): string {
  const { source, origin, writtenIn, where, onlyWhenValid, phase } = step;
  const more = remarks([
    origin !== "action" && ORIGINS[origin],
    writtenIn && `written in ${code(writtenIn)}`,
    where.length > 0 && `only where ${where.map(code).join(" and ")}`,
    onlyWhenValid && "only if valid so far",
    phase === "before_action" && source.startsWith("validate") && "delayed until the action runs",
    isObstacle && "**cannot be atomic**",
  ]);
  return code(source) + more;
}

function stepLines({ steps, atomicity, at }: ActionExplanation): Line[] {
  if (steps.length === 0) return [{ text: "No preparation, change or validation.", at }];
  return steps.map((step, index) => {
    const isObstacle = !!atomicity?.obstacles.some((obstacle) => encloses(step.at, obstacle));
    return { text: `${index + 1}. ${stepText(step, isObstacle)}`, at: step.at };
  });
}

function accessLines({ phrases, policies }: ExplainedAccess, fallback: Span): Line[] {
  const listed = policies.flatMap(({ source, at, description, checks }) => [
    {
      text: `- ${code(source)}${description ? `: ${prose(description.replace(/\s+/g, " ").trim())}` : ""}`,
      at,
    },
    ...checks.map((check) => ({ text: `  - ${code(check.source)}`, at: check.at })),
  ]);
  const sentence = phraseLine("", phrases, policies[0]?.at ?? fallback);
  return listed.length > 0 ? [sentence, BLANK, ...listed] : [sentence];
}

function actionLines(action: ActionExplanation): Line[] {
  const { at, inputs, atomicity, publications, notifiers, entryPoints } = action;
  const published = [
    ...publications.map(({ event, topic, isFiltered, at }) => ({
      text: `- ${code(event)} on ${code(topic)}${remarks([isFiltered && "if its filter passes"])}`,
      at,
    })),
    ...notifiers.map(({ source, at }) => ({ text: `- Notifies ${code(source)}`, at })),
  ];
  const calls = entryPoints.flatMap(({ via, source, calledAs, access, at }) => [
    { text: `- ${via}: ${code(calledAs ?? source)}`, at },
    ...(access ? [{ text: `  - It reads the record first. ${access}`, at }] : []),
  ]);
  const noCalls = { text: "No RPC action, code interface, route or trigger names it.", at };
  return [
    ...section("Inputs", inputs.length > 0 ? inputs.map(inputLine) : [{ text: "None.", at }]),
    ...section("Steps, in the order that they run", stepLines(action)),
    ...section("Atomic", atomicity ? [{ text: prose(atomicity.text), at: atomicity.at }] : []),
    ...section("Who may run it", accessLines(action.access, at)),
    ...section("Publishes", published),
    ...section("Exposed and called", calls.length > 0 ? calls : [noCalls]),
  ];
}

const WHO = { anyone: "**ANYONE**", actors: "any actor", conditional: "some", nobody: "nobody" };

/** The When column. A long condition that repeats is written once, so that the rows that differ stand out. */
function whenOf(row: AccessRow, rows: AccessRow[]): Phrase[] {
  const [opening, ...rest] = row.phrases;
  const first = rows.find(({ sentence }) => sentence === row.sentence) ?? row;
  if (row.level === "conditional" || !opening)
    return first !== row && first.sentence.length > 70
      ? [{ text: "As " }, { text: code(first.action), at: first.at }, { text: "." }]
      : row.phrases;
  const reason = /: (.*)/.exec(opening.text)?.[1]?.replace(/^./, (letter) => letter.toUpperCase());
  return [{ text: reason ?? (row.level === "nobody" ? "Never." : "Always.") }, ...rest];
}

/** The columns are padded, so that the table lines up as plain text too. */
function accessTableLines(rows: AccessRow[]): Line[] {
  const inCell = (text: string) => text.replaceAll("|", "\\|");
  const head = ["Action", "Type", "Who"];
  const cells = rows.map(({ action, type, level }) => [inCell(code(action)), type, WHO[level]]);
  const widths = head.map((_, column) =>
    Math.max(...[head, ...cells].map((row) => row[column]?.length ?? 0)),
  );
  const start = (row: string[], fill = " ") =>
    `| ${widths.map((width, column) => (row[column] ?? "").padEnd(width, fill)).join(" | ")} | `;
  const body = rows.map((row, index) => {
    const escaped = whenOf(row, rows).map((phrase) => ({ ...phrase, text: inCell(phrase.text) }));
    return phraseLine(start(cells[index] ?? []), escaped, row.at, " |");
  });
  return rows.length > 0
    ? [{ text: `${start(head)}When |` }, { text: `${start([], "-")}---- |` }, ...body]
    : [];
}

const fieldLine = ({ name, type, kind, traits, at }: ListedField): Line => ({
  text: `- ${code(name)}: ${code(type)}${remarks([kind !== "attribute" && kind, ...traits])}`,
  at,
});

function resourceLines({ facts, actions, fields }: ResourceExplanation): Line[] {
  const listed = facts.map(({ text, at }) => ({ text: `- ${prose(text)}`, at }));
  return [
    ...(listed.length > 0 ? [BLANK, ...listed] : []),
    ...section("Who may run each action", accessTableLines(actions)),
    ...section("Fields", fields.map(fieldLine)),
  ];
}

function domainLines({ resources }: DomainExplanation): Line[] {
  const lines = resources.map(({ name, at, counts }) => {
    if (!counts) return { text: `- ${code(name)}: its source was not found`, at };
    const { fields, actions, open, exposed } = counts;
    const more = remarks([
      exposed > 0 && `${exposed} exposed by RPC`,
      open > 0 && `**${open} open to anyone**`,
    ]);
    return {
      text: `- ${code(name)}: ${plural(fields, "field")}, ${plural(actions, "action")}${more}`,
      at,
    };
  });
  return section("Resources", lines);
}

function fieldLines({ declaration, acceptedBy, access, at }: FieldExplanation): Line[] {
  const accepting = acceptedBy.map(({ action, at }) => ({ text: `- ${code(action)}`, at }));
  return [
    BLANK,
    ...codeBlock("elixir", declaration)
      .split("\n")
      .map((text) => ({ text, at })),
    ...section("Accepted by", accepting),
    ...section("Who may see it", access ? accessLines(access, at) : []),
  ];
}

function titleAndBody(explanation: Explanation): [string, Line[]] {
  const { name } = explanation;
  switch (explanation.kind) {
    case "action": {
      const { type, resource, traits } = explanation;
      const title = `${code(`${type} ${atomSource(name)}`)} of ${code(resource)}`;
      return [title + remarks(traits.map(prose)), actionLines(explanation)];
    }
    case "field": {
      const title = `${code(name)} of ${code(explanation.resource)}`;
      return [title + remarks(explanation.field.traits), fieldLines(explanation)];
    }
    case "resource":
      return [`Resource ${code(name)}`, resourceLines(explanation)];
    case "domain":
      return [`Domain ${code(name)}`, domainLines(explanation)];
  }
}

export function explanationLines(explanation: Explanation): Line[] {
  const { at, description, doubts } = explanation;
  const [title, body] = titleAndBody(explanation);
  return [
    { text: `# ${title}`, at },
    ...(description ? [BLANK, { text: prose(description), at }] : []),
    ...body,
    ...section(
      "Not shown",
      doubts.map((doubt) => ({ text: `- ${prose(doubt.text)}`, at: doubt.at })),
    ),
  ];
}

/** With `cite`, the title and each list item and table row ends in its place, such as `lib/post.ex:12`. */
export function explanationMarkdown(
  explanation: Explanation,
  cite?: (at: Span) => string | undefined,
): string {
  const withPlace = ({ text, at }: Line, index: number) => {
    const place = at && (index === 0 || /^(\s*- |\d+\. |\| )/.test(text)) ? cite?.(at) : undefined;
    if (!place) return text;
    return text.startsWith("|")
      ? `${text.slice(0, -1)}— ${code(place)} |`
      : `${text} — ${code(place)}`;
  };
  return `${explanationLines(explanation).map(withPlace).join("\n")}\n`;
}

const STEPS_IN_HOVER = 6;

/** The short form for hover: an action's first steps, and who may run it. */
export function shortMarkdown(steps: ExplainedStep[], sentence: string): string {
  const shown = steps.length > STEPS_IN_HOVER ? steps.slice(0, STEPS_IN_HOVER - 1) : steps;
  const lines = shown.map((step, index) => `${index + 1}. ${stepText(step, false)}`);
  if (shown.length < steps.length)
    lines.push(`${STEPS_IN_HOVER}. and ${steps.length - shown.length} more steps`);
  return [lines.join("\n"), sentence].filter((part) => part).join("\n\n");
}
