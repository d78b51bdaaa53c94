import { entryOf, isKnown, isNil, showTerm, type KeywordEntry, type Term } from "../../elixir/term";
import { isFromGit } from "../../model/package-versions";
import type { Project } from "../../model/project";
import { LIBRARIES, SIDES, type Side } from "../../sides/index";
import { compareVersions } from "../../sides/typescript/capabilities";
import type { Problem, Rule } from "../rule";
import { exposuresIn } from "../support/exposures";
import { fixWith, removeFix, replaceTerm } from "../support/fixes";
import { code } from "../support/wording";

interface Form {
  wanted: string;
  fits(value: Term): boolean;
}

const isBoolean = (value: Term) =>
  value.kind === "atom" && (value.name === "true" || value.name === "false");
const isListOf = (fits: (item: Term) => boolean) => (value: Term) =>
  value.kind === "list" && value.items.every((item) => !isKnown(item) || fits(item));

const FLAG: Form = { wanted: "`true` or `false`", fits: isBoolean };
const TEXT: Form = { wanted: "a string", fits: (value) => value.kind === "string" };
const NAMES: Form = { wanted: "a list of atoms", fits: isListOf((item) => item.kind === "atom") };
const LIST: Form = { wanted: "a list", fits: (value) => value.kind === "list" };

const FORMS = new Map<string, Form>(
  Object.entries({
    "get?": FLAG,
    "enable_filter?": FLAG,
    "enable_sort?": FLAG,
    "not_found_error?": FLAG,
    get_by: NAMES,
    identities: NAMES,
    see: NAMES,
    allowed_loads: LIST,
    denied_loads: LIST,
    fields: LIST,
    description: TEXT,
    namespace: TEXT,
    ts_result_type_name: TEXT,
    ts_fields_const_name: TEXT,
    read_action: { wanted: "an atom", fits: (value) => value.kind === "atom" },
    deprecated: {
      wanted: "a string or a boolean",
      fits: (value) => value.kind === "string" || isBoolean(value),
    },
    show_metadata: {
      wanted: "a list of atoms, `false` or `nil`",
      fits: (value) => isBoolean(value) || NAMES.fits(value),
    },
    metadata_field_names: {
      wanted: "a keyword list",
      fits: isListOf((item) => entryOf(item) !== undefined),
    },
  }),
);

export const invalidOption: Rule = {
  code: "invalid-option",
  severity: "error",
  documentation: `An option of an \`rpc_action\` or \`typed_query\` has a value of the wrong kind. \`show_metadata: true\` is among
them: it compiles, and then crashes the TypeScript generator. So is an option that the installed ash_kotlin_multiplatform does not have yet.`,
  example: { rpc: "rpc_action :list_items, :read, show_metadata: true" },

  domain: (domain, project) =>
    SIDES.flatMap((side) => exposuresIn(domain, side)).flatMap(({ options, side }) =>
      options.flatMap(
        (option) =>
          (LIBRARIES[side].checks.crashesOnShowMetadataTrue && showsTrue(option)) ||
          tooNew(project, side, option) ||
          wrongKind(option),
      ),
    ),
};

function showsTrue({ key, value }: KeywordEntry): Problem[] | false {
  if (key.name !== "show_metadata" || value.kind !== "atom" || value.name !== "true") return false;
  const message =
    "`show_metadata: true` crashes codegen. Leave the option out to show all metadata.";
  return [{ at: key.at, message, fixes: () => [removeFix("`show_metadata`", key.at, true)] }];
}

function tooNew(project: Project, side: Side, { key }: KeywordEntry): Problem[] | false {
  const { app, releases = [] } = LIBRARIES[side];
  const since = releases.find(({ rpcOptions }) => rpcOptions?.includes(key.name))?.since;
  const { number, from } = project.versions[side]();
  // `~> 0.1` allows later releases too, and a git checkout may be ahead of its version number.
  const isCertain =
    from === "setting" ||
    (from !== "default" && /\.\d+\./.test(number) && !isFromGit(project.sources, app));
  if (!since || !isCertain || compareVersions(number, since) >= 0) return false;
  const message = `${code(key.name)} needs ${app} ${since}, and this project has ${number}.`;
  return [{ at: key.at, message }];
}

function wrongKind({ key, value }: KeywordEntry): Problem[] {
  const form = FORMS.get(key.name);
  if (!form || !isKnown(value) || isNil(value) || form.fits(value)) return [];
  const wrapped = `[${showTerm(value)}]`;
  const canWrap =
    value.kind === "atom" &&
    !isBoolean(value) &&
    form.fits({ kind: "list", items: [value], at: value.at });
  const wrap = fixWith(`Change to ${code(wrapped)}`, replaceTerm(value, wrapped), true);
  const message = `${code(key.name)} takes ${form.wanted}.`;
  return [{ at: value.at, message, fixes: () => (canWrap ? [wrap] : []) }];
}
