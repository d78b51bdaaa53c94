import type { Change, Fix } from "../../../editing/change";
import { sameSpan } from "../../../elixir/span";
import { entriesOf } from "../../../elixir/term";
import type { DslModule, Resource } from "../../../model/model";
import type { Project } from "../../../model/project";
import { lowerFirst } from "../../../naming/formatters";
import { LIBRARIES, type Side } from "../../../sides/index";
import { isOwnCode } from "../../support/fixes";

/**
 * Adds a module to `extensions`, or to an option such as `authorizers`, in the module's own `use`. If
 * that `use` is of a wrapper, the wrapper is expected to pass the option on.
 */
export function addExtension(
  project: Project,
  module: DslModule,
  extension: string,
  option = "extensions",
): Change | undefined {
  const use = project
    .module(module.name)
    ?.expansion.uses.find(({ at }) => sameSpan(at, module.useAt));
  const list = entriesOf(use?.options).find(({ key }) => key.name === option)?.value;
  if (!use || (list && !isOwnCode(module, list.at))) return undefined;
  // A resource has only one data layer, and a quick fix must not replace it.
  if (option === "data_layer")
    return list ? undefined : { kind: "add-option", at: use.at, name: option, value: extension };
  if (!list) return { kind: "add-option", at: use.at, name: option, value: `[${extension}]` };
  return list.kind === "module"
    ? { kind: "replace", at: list.at, text: `[${list.name}, ${extension}]` }
    : { kind: "add-item", at: list.at, item: extension };
}

/** Makes a fix that writes in a client section also add the extension, if the resource lacks it. */
export function withExtension(
  project: Project,
  resource: Resource,
  side: Side,
  fix: Fix | undefined,
): Fix | undefined {
  if (!fix || resource.clients[side].hasExtension) return fix;
  const { resourceExtension } = LIBRARIES[side];
  const change = addExtension(project, resource, resourceExtension);
  return (
    change && {
      ...fix,
      title: `Add ${resourceExtension} and ${lowerFirst(fix.title)}`,
      changes: [...fix.changes, change],
    }
  );
}
