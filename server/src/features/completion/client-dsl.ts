import { byName } from "../../../../shared/src/collections";
import { atomSource } from "../../../../shared/src/elixir/quoted-text";
import { contains } from "../../../../shared/src/elixir/span";
import type { Project } from "../../../../shared/src/model/project";
import { DEFAULT_SIDE, LIBRARIES, SIDES } from "../../../../shared/src/sides/index";
import { modulesNear, resourcesBuiltFrom } from "../modules-at";
import type { Completion } from "../requests/completion";
import { choicesAt, type CompletionPlace } from "./choices";
import type { Frame } from "./cursor";
import { HOLE, type Typing } from "./typing";

const EXPOSURES = ["rpc_action", "typed_query"];
const RESOURCE_OPTIONS = ["field_names", "argument_names"];

const keysOf = (frames: Frame[]) => frames.flatMap(({ key }) => key ?? []);

function inResource(
  project: Project,
  { file, before, cursor: { blocks, frames } }: Typing,
): CompletionPlace | undefined {
  const [option = "", block] = [frames[0]?.opener, blocks.at(-1)?.opener];
  const side = SIDES.find((one) => LIBRARIES[one].section === block);
  const isOurs = side ? RESOURCE_OPTIONS.includes(option) : block === "read" && option === "get_by";
  const [module] = isOurs ? modulesNear(project, file, before.length) : [];
  const [resource] = module ? resourcesBuiltFrom(project, module) : [];
  if (!resource) return undefined;
  return {
    project,
    side: side ?? DEFAULT_SIDE,
    resource,
    action: undefined,
    option,
    path: keysOf(frames),
  };
}

function inDomain(
  project: Project,
  { file, before, cursor: { blocks, frames } }: Typing,
): CompletionPlace | undefined {
  const side = SIDES.find((one) =>
    blocks.some(({ opener }) => opener === LIBRARIES[one].rpcSection),
  );
  const [statement] = frames;
  if (!side || !statement) return undefined;
  const [module] = modulesNear(project, file, before.length);
  const listing = project
    .domain(module?.name ?? "")
    ?.exposed[side].find(({ at }) => contains(at, file, before.length));
  const resource = listing && project.resource(listing.name);
  const inHead = EXPOSURES.includes(statement.opener);
  const exposure = inHead ? statement : blocks.at(-1);
  if (!resource || !exposure || !EXPOSURES.includes(exposure.opener)) return undefined;
  const action = byName(resource.actions, exposure.values[1]);
  if (!inHead)
    return { project, side, resource, action, option: statement.opener, path: keysOf(frames) };
  const isSecond = frames.length === 1 && statement.commas === 1 && statement.values.length === 1;
  const option = statement.key ?? (isSecond ? "action" : "");
  return { project, side, resource, action, option, path: keysOf(frames.slice(1)) };
}

/** Completes an option of a client library, such as `get_by` or `field_names`. Elsewhere it is `undefined`. */
export function clientDslCompletions(project: Project, typing: Typing): Completion[] | undefined {
  const { cursor, word, written } = typing;
  const place = inDomain(project, typing) ?? inResource(project, typing);
  const innermost = cursor.frames.at(-1);
  const choices = place && choicesAt(place);
  if (!choices || !innermost) return undefined;
  const isHead = EXPOSURES.includes(innermost.opener);
  const needsList =
    !["action", "read_action"].includes(place.option) &&
    innermost.opener !== "[" &&
    innermost.opener !== "{";
  const listed = isHead ? [] : [...innermost.values, ...innermost.keys];
  return choices
    .filter(({ name }) => name !== HOLE && !listed.includes(name))
    .map(({ name, entry, detail, documentation }) => {
      const item =
        (innermost.opener === "{" ? entry?.replace(/^%\{(.*)\}$/, "$1") : entry) ??
        atomSource(name);
      // A mapping may go without brackets where it is the statement's only argument.
      const isBare = entry !== undefined && !entry.startsWith("%") && !isHead && !innermost.key;
      const snippet = (needsList && !isBare ? `[${item}]` : item).replace(/\$(?!0)|[}\\]/g, "\\$&");
      const filterText = written.startsWith(":") ? `:${name}` : name;
      return { label: name, detail, documentation, snippet, filterText, ...word };
    });
}
