import { plural, uniqueBy } from "../../collections";
import { bindArguments, requiredAmong } from "../../dsl/binding";
import { FIELDS, named, type MeaningOf } from "../../dsl/meaning";
import type { BuiltIn } from "../../dsl/meanings/built-ins";
import { TEMPLATES } from "../../dsl/meanings/expressions";
import { KERNEL_NAMES } from "../../elixir/kernel";
import type { Atom } from "../../elixir/syntax";
import { atomsOf, entryOf, keyword, type Symbolic, type Term } from "../../elixir/term";
import { BUILT_INS, builtInFor } from "../../extensions";
import { findField } from "../../introspection/fields";
import { walkElixir } from "./expressions";
import { visitModule } from "./modules";
import { visitName, type Token } from "./names";
import { objectionAt, type Place, type Walk } from "./site";
import { doubtAboutAsh, installedWords, mayBeNewer, mayCallOthers } from "./words";

type StepMeaning = MeaningOf<"step">;

const ANY_NAME = named(["argument", ...FIELDS, "action"]);
const FROM_ASH_EXPR = new Set(["expr", "calc", "where", "or_where", "parent", ...TEMPLATES]);

/** Keys under which a module of the user's is likely to take the name of a field, an argument or an action. */
const TAKES_NAMES =
  /attr|field|arg|rel|action|source|target|destination|load|path|key|filter|expr|^(from|to|on|of|by)$/;

/** A list of atoms counts as a list of names if at least half are fields, as in `pick [:title, :atuhor]`. */
function isListOfNames(term: Term, { subject }: Place): term is Term & { items: Atom[] } {
  if (term.kind !== "list" || term.items.length < 2) return false;
  const atoms = atomsOf(term);
  return (
    atoms.length === term.items.length &&
    atoms.filter(({ name }) => findField(subject, name)).length * 2 >= atoms.length
  );
}

/** Visits the atoms that look like names in a value whose meaning is not known. */
export function walkLookAlikes(
  walk: Walk,
  term: Term,
  place: Place,
  isLikely = (key: string) => TAKES_NAMES.test(key),
): void {
  if (term.kind === "atom") visitName(walk, term, "atom", ANY_NAME, place);
  else if (term.kind === "call") walkElixir(walk, term, place);
  else if (isListOfNames(term, place) && walk.project.packages.hasKnownAsh()) {
    const inner = { ...place, actions: place.actions ?? place.owner?.actions, isUnchecked: false };
    for (const item of term.items)
      visitName(walk, item, "atom", { ...ANY_NAME, onlyNearMiss: true }, inner);
  } else if ("items" in term) {
    const entry = entryOf(term);
    if (!entry) for (const item of term.items) walkLookAlikes(walk, item, place, isLikely);
    else if (isLikely(entry.key.name) || entry.value.kind === "call")
      walkLookAlikes(walk, entry.value, place, isLikely);
  }
}

function walkArguments(
  walk: Walk,
  { name: word, nameAt, args }: Symbolic,
  { parameters }: BuiltIn,
  outer: Place,
): void {
  const least = requiredAmong(parameters);
  if (
    (args.length < least || args.length > parameters.length) &&
    !mayBeNewer(walk) &&
    !outer.isUnchecked
  ) {
    const count = least === parameters.length ? "" : `${least} to `;
    walk.visitor.misuse?.(
      nameAt,
      `\`${word}\` takes ${count}${plural(parameters.length, "argument")}.`,
    );
  }
  const given = new Map(bindArguments(parameters, args).map((one) => [one.name, one.value]));
  // A query that computes fields of its own may go on to sort or filter by them.
  const addsFields =
    word === "build" && ["calculate", "aggregate"].some((key) => keyword(args[0], key));
  let place = addsFields ? { ...outer, isUnchecked: true } : outer;
  for (const { name, meaning } of parameters) {
    const value = given.get(name) ?? given.get(meaning?.defaultsTo ?? "");
    if (value?.kind === "function") walk.visitor.closure?.(value, word, place);
    const entered = value && walk.value(value, meaning, place);
    if (meaning?.enters)
      place = entered ?? {
        ...place,
        subject: meaning.kind === "name" && meaning.of.length > 1 ? place.subject : undefined,
      };
  }
}

function walkCall(walk: Walk, call: Symbolic, { family }: StepMeaning, place: Place): void {
  const { name, nameAt: at, receiver } = call;
  const { vocabulary } = walk;
  if (FROM_ASH_EXPR.has(name)) return walkElixir(walk, call, place);
  if (receiver || !family || !vocabulary || !/^[a-z]/.test(name) || vocabulary.imports(name))
    return;
  const builtIn = builtInFor(name, family);
  if (!builtIn && (KERNEL_NAMES.has(name) || name.startsWith("sigil_"))) return;
  const installed = builtIn ? undefined : installedWords(walk, (ash) => ash.builtIns());
  if (installed?.includes(name)) return;

  const offered = () =>
    BUILT_INS.filter(
      (one) =>
        one.family === family && (!one.extension || vocabulary.extensions.includes(one.extension)),
    );
  walk.visitor.site({
    name,
    at,
    category: "word",
    form: "call",
    meant: builtIn && { name, builtIn },
    candidates: () => [
      ...uniqueBy(offered(), (one) => one.name).map((one) => ({ name: one.name, builtIn: one })),
      ...(family === "check" || family === "calculation"
        ? [{ name: "expr", detail: "expression" }]
        : []),
    ],
    objection: builtIn
      ? undefined
      : objectionAt(place, "error", {
          problem: `is not a built-in ${family}`,
          ...doubtAboutAsh(walk, installed),
          ...(mayCallOthers(walk, at) && { needsNearMiss: true }),
        }),
  });
  if (builtIn) walkArguments(walk, call, builtIn, place);
}

function visitStepModule(walk: Walk, module: Token, step: StepMeaning, place: Place): void {
  visitModule(walk, module, step, place);
  walk.visitor.stepModule?.(module.name, place);
}

/** A change, validation, preparation, check or calculation: built in, or `{Module, options}`. */
export function walkStep(walk: Walk, term: Term, step: StepMeaning, place: Place): void {
  if (term.kind === "call") walkCall(walk, term, step, place);
  else if (term.kind === "module") visitStepModule(walk, term, step, place);
  else if (term.kind === "list") for (const item of term.items) walkStep(walk, item, step, place);
  else if (term.kind === "tuple") {
    const [module, ...options] = term.items;
    if (module?.kind === "module") visitStepModule(walk, module, step, place);
    for (const option of options)
      walkLookAlikes(walk, option, { ...place, isUnchecked: true, isGuess: true });
  }
}
