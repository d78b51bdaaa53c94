import {
  atomOf,
  atomsOf,
  booleanOf,
  entriesOf,
  itemsOf,
  keyword,
  numberOf,
  stringOf,
  type Term,
} from "../../elixir/term";
import type { Step } from "../../model/model";
import { problem, type Fault } from "../errors";
import { cannotRun } from "../expressions/compile";
import { matches, showPattern } from "../values/matching";
import { lengthOf } from "../values/scalars";
import { compare, equal, toJson, toText, type Value } from "../values/value";
import type { Changeset } from "./changeset";

/** `name` is the first argument, which for most validations is the field. */
type ValidationImplementation = (
  subject: Changeset,
  name: string,
  args: Term[],
) => Fault | false | undefined;

function presence(wantsPresent: boolean, { ofAttribute = false } = {}): ValidationImplementation {
  return (subject, _name, [fields, options]) => {
    const names = atomsOf(fields).map(({ name }) => name);
    const valueOf = (name: string) => (ofAttribute ? subject.attribute(name) : subject.get(name));
    const count = names.filter((name) => (valueOf(name) !== null) === wantsPresent).length;
    const [exactly, least, most] = ["exactly", "at_least", "at_most"].map((key) =>
      numberOf(keyword(options, key)),
    );
    const isBounded = (least ?? most) !== undefined;
    const low = exactly ?? least ?? (isBounded ? 0 : names.length);
    const high = exactly ?? most ?? names.length;
    if (low <= count && count <= high) return undefined;
    const state = wantsPresent ? "present" : "absent";
    const [only] = names;
    if (only && names.length === 1 && wantsPresent) return subject.fault(only, "must be present");
    const amount =
      low === names.length
        ? ""
        : low === high
          ? `exactly ${low} `
          : count < low
            ? `at least ${low} `
            : `at most ${high} `;
    const shown = names.map((name) => subject.clientName(name));
    return problem("invalid_changes", `${amount}must be ${state}`, {
      fields: shown,
      pointer: ["input"],
    });
  };
}

function membership(
  wanted: boolean,
  { allowsNull = false, type = "invalid_attribute", ofAttribute = false } = {},
): ValidationImplementation {
  return (subject, name, [, given]) => {
    const value = ofAttribute ? subject.attribute(name) : subject.get(name);
    const values = [subject.evaluate(given)].flat();
    if ((allowsNull && value === null) || values.some((one) => equal(one, value)) === wanted)
      return undefined;
    const words = `must ${wanted ? "" : "not "}be ${values.length > 1 ? "one of " : ""}%{values}`;
    return subject.fault(name, words, { values: values.map(toText).join(", ") }, type);
  };
}

const COMPARISONS = new Map<string, (order: number) => boolean>([
  ["greater_than", (order) => order > 0],
  ["greater_than_or_equal_to", (order) => order >= 0],
  ["less_than", (order) => order < 0],
  ["less_than_or_equal_to", (order) => order <= 0],
  ["is_equal", (order) => order === 0],
  ["is_not_equal", (order) => order !== 0],
]);

const comparison: ValidationImplementation = (subject, name, [, options]) => {
  const value = subject.get(name);
  const wantsNull = booleanOf(keyword(options, "is_nil"));
  if (wantsNull === (value !== null))
    return subject.fault(name, wantsNull ? "must be absent" : "must be present");
  for (const { key, value: term } of entriesOf(options)) {
    const holds = COMPARISONS.get(key.name);
    if (!holds || value === null) continue;
    // An atom names another field.
    const other: Value = term.kind === "atom" ? subject.get(term.name) : subject.evaluate(term);
    const order = other === null ? undefined : compare(value, other);
    const words = key.name
      .replace("is_", "")
      .replaceAll("_", " ")
      .replace(/equal$/, "equal to");
    if (order !== undefined && !holds(order))
      return subject.fault(name, `must be ${words} %{limit}`, { limit: toJson(other) });
  }
  return undefined;
};

const ARGUMENT = { type: "invalid_argument" };
const ATTRIBUTE = { ofAttribute: true };

const VALIDATIONS = new Map(
  Object.entries<ValidationImplementation>({
    present: presence(true),
    attributes_present: presence(true, ATTRIBUTE),
    absent: presence(false),
    attributes_absent: presence(false, ATTRIBUTE),
    one_of: membership(true, { allowsNull: true }),
    attribute_equals: membership(true, ATTRIBUTE),
    attribute_in: membership(true, ATTRIBUTE),
    attribute_does_not_equal: membership(false, ATTRIBUTE),
    argument_equals: membership(true, ARGUMENT),
    argument_in: membership(true, ARGUMENT),
    argument_does_not_equal: membership(false, ARGUMENT),
    data_one_of(subject, name, [, given]) {
      const values = [subject.evaluate(given)].flat();
      if (values.some((one) => equal(one, subject.data?.[name] ?? null))) return undefined;
      const shown = values.map(toText).join(", ");
      return subject.fault(name, "must have been one of %{values}", { values: shown });
    },
    compare: comparison,
    numericality: comparison,

    confirm(subject, name, [, other]) {
      const confirmation = atomOf(other)?.name ?? name;
      return (
        !equal(subject.get(name), subject.get(confirmation)) &&
        subject.fault(confirmation, `must be the same as ${subject.clientName(name)}`)
      );
    },
    match(subject, name, [field, written = field]) {
      const value = subject.get(name);
      return (
        value !== null &&
        !matches(subject.records.context, written, toText(value)) &&
        subject.fault(name, "must match %{regex}", { regex: showPattern(written) })
      );
    },
    string_length(subject, name, [, options]) {
      const value = subject.get(name);
      const [exact, min = exact, max = exact] = ["exact", "min", "max"].map((key) =>
        numberOf(keyword(options, key)),
      );
      const length = value === null ? NaN : lengthOf(toText(value));
      if (min !== undefined && length < min)
        return subject.fault(name, "must have a length of at least %{min}", { min });
      return (
        max !== undefined &&
        length > max &&
        subject.fault(name, "must have a length of at most %{max}", { max })
      );
    },
    changing(subject, name, [, options]) {
      const is = (key: string, value: Value) =>
        !keyword(options, key) || equal(subject.evaluate(keyword(options, key)), value);
      const holds =
        subject.isChanging(name) &&
        is("to", subject.attribute(name)) &&
        is("from", subject.data?.[name] ?? null);
      return !holds && subject.fault(name, "must be changing");
    },
    action_is: (subject, _name, [names]) =>
      !atomsOf(names).some(({ name }) => name === subject.action.name) &&
      problem("invalid_changes", "This is not allowed in this action."),
    negate(subject, _name, [inner]) {
      if (!inner || check(subject, inner)) return undefined;
      const field = inner.kind === "call" ? atomOf(inner.args[0])?.name : undefined;
      return field
        ? subject.fault(field, "is not allowed")
        : problem("invalid_changes", "This is not allowed.");
    },
    all: (subject, _name, [each]) =>
      itemsOf(each)
        .map((one) => check(subject, one))
        .find((found) => found),
    any(subject, _name, [each]) {
      const found = itemsOf(each).map((one) => check(subject, one));
      return found.every((one) => one) && found[0];
    },
  }),
);

/** Returns the fault, if the validation fails. Throws `NeedsElixir` for a validation that is not built in. */
function check(subject: Changeset, term: Term): Fault | undefined {
  if (term.kind !== "call" || term.receiver) return cannotRun(term);
  const validation = VALIDATIONS.get(term.name) ?? cannotRun(term);
  return validation(subject, atomOf(term.args[0])?.name ?? "", term.args) || undefined;
}

/** Whether a step's `where` and `only_when_valid?` let it run. */
export function applies(subject: Changeset, { options }: Step): boolean {
  if (booleanOf(keyword(options, "only_when_valid?")) && subject.problems.length > 0) return false;
  return itemsOf(keyword(options, "where")).every((condition) => !check(subject, condition));
}

export function validate(subject: Changeset, { does, options }: Step): void {
  const found = check(subject, does);
  const inline = does.kind === "call" ? keyword(does.args.at(-1), "message") : undefined;
  if (found)
    subject.problems.push({
      ...found,
      message: stringOf(keyword(options, "message") ?? inline) ?? found.message,
    });
}
