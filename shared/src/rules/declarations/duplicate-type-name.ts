import { unique } from "../../collections";
import { stringOf } from "../../elixir/term";
import { SIDES } from "../../sides/index";
import { typeNameFix } from "../names/fixes/type-name";
import type { Rule } from "../rule";
import { code, otherIsHere } from "../support/wording";
import { againstFirst, clashFinder } from "./clashes";

/** Each resource of a configured domain is listed with the index of its application, as in `0 App.Item`. */
const findClashes = clashFinder(
  (project) =>
    (project.configuredDomains() ?? [project.domainNames()]).flatMap((domains, app) =>
      unique(domains.flatMap((domain) => project.domain(domain)?.resources ?? [])).map(
        (name) => `${app} ${name}`,
      ),
    ),
  (project, listed) => {
    const [app = "", name = ""] = listed.split(" ");
    const resource = project.resource(name);
    return SIDES.flatMap((side) => {
      const term = resource?.clients[side].hasExtension
        ? resource.clients[side].typeName
        : undefined;
      const typeName = stringOf(term);
      return resource && term && typeName
        ? [{ key: `${app} ${side} ${typeName}`, resource, side, typeName, at: term.at }]
        : [];
    });
  },
);

export const duplicateTypeName: Rule = {
  code: "duplicate-type-name",
  severity: "error",
  documentation: `Two resources in the configured domains of one application have the same \`type_name\`.`,
  example: {
    files: {
      "lib/part.ex": `defmodule App.Part do\n  use Ash.Resource, domain: App.Domain, extensions: [AshTypescript.Resource]\n\n  typescript do\n    type_name "Item"\n  end\nend\n`,
    },
  },

  project: (project) =>
    againstFirst(findClashes(project)).map(
      ({ first, later: { resource, side, typeName, at } }) => ({
        at,
        message: `${first.resource.name} has the type name ${code(typeName)} too. Give one of them another.`,
        related: otherIsHere(first.at),
        fixes: () => [typeNameFix(project, resource, side)],
      }),
    ),
};
