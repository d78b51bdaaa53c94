import { byName } from "../../collections";
import type { Span } from "../../elixir/span";
import { booleanOf } from "../../elixir/term";
import type { Attribute, Resource } from "../../model/model";
import { optionOf, sectionOf, type Options } from "../../model/options";
import { code } from "../../prose";
import { entitiesOf, repeated, type Breach, type Checks } from "../checks";

const INPUT = { "writable?": true, "public?": true };
const SECRET = { "writable?": true, "sensitive?": true, "public?": false };

function flagOf(attribute: Attribute, option: string): boolean | undefined {
  if (option === "writable?") return attribute.writable;
  if (option === "public?") return attribute.public;
  const written = optionOf(attribute, option);
  return written ? booleanOf(written) : false;
}

function withFlags(
  resource: Resource,
  name: string | undefined,
  role: string,
  flags: Record<string, boolean>,
): Breach[] {
  const attribute = byName(resource.fields, name);
  if (attribute?.kind !== "attribute" || attribute.addedBy) return [];
  return Object.entries(flags)
    .filter(([option, wanted]) => flagOf(attribute, option) === !wanted)
    .map(([option, wanted]) => ({
      at: attribute.nameAt,
      fails: true,
      message: `${code(attribute.name)} is ${role}, so it needs ${code(`${option} ${wanted}`)}.`,
      remedy: { of: resource, on: attribute, option, value: String(wanted) },
    }));
}

/** The name in an option, its default where it is absent, or `undefined` where it cannot be read. */
const nameIn = (strategy: Options, option: string, fallback: string) =>
  strategy.term(option) ? strategy.atom(option)?.name : fallback;

function notUnique(resource: Resource, name: string | undefined, fails: boolean): Breach[] {
  const attribute = byName(resource.fields, name);
  if (attribute?.kind !== "attribute" || attribute.primaryKey) return [];
  if (resource.identities.some(({ keys }) => keys.every((key) => key === name))) return [];
  const message = `Users are found by ${code(attribute.name)}, so it needs an identity of its own.`;
  return [{ at: attribute.nameAt, fails, message }];
}

function ofStrategy(resource: Resource, strategy: Options, hasTokens: boolean): Breach[] {
  const { name: word, nameAt } = strategy.statement;
  const needsTokens = (at: Span, feature: string, fails = false): Breach[] => {
    const message = `${feature} needs ${code("enabled? true")} in the ${code("tokens")} section.`;
    return hasTokens ? [] : [{ at, fails, message }];
  };
  const identity = nameIn(strategy, "identity_field", "username");
  switch (word) {
    case "password":
      return [
        ...withFlags(resource, identity, "the identity field", INPUT),
        ...notUnique(resource, identity, true),
        ...withFlags(
          resource,
          nameIn(strategy, "hashed_password_field", "hashed_password"),
          "the hashed password",
          SECRET,
        ),
        ...strategy
          .nested("resettable")
          .flatMap(({ statement }) => needsTokens(statement.nameAt, "A password reset")),
      ];
    case "magic_link":
      return [
        ...needsTokens(nameAt, "A magic link", true),
        ...notUnique(resource, identity, false),
      ];
    case "confirmation":
      return strategy
        .names("monitor_fields")
        .flatMap((name) => withFlags(resource, name, "a monitored field", INPUT));
    default:
      return [];
  }
}

export const authenticationChecks: Checks = {
  resource: {
    extension: "AshAuthentication",
    check(resource) {
      const section = sectionOf(resource, "authentication");
      const hasTokens =
        section?.nested("tokens").some((one) => one.flag("enabled?", false, true)) ?? false;
      const nameOf = (one: Options) => nameIn(one, "name", one.statement.name);
      return ["strategies", "add_ons"].flatMap((kind) => {
        const all = entitiesOf(section, kind);
        return [
          ...all.flatMap((strategy) => ofStrategy(resource, strategy, hasTokens)),
          ...repeated(all, nameOf).map((one) => ({
            at: one.atom("name")?.at ?? one.statement.nameAt,
            fails: true,
            message: `Another of the ${code(kind)} is already named ${code(nameOf(one) ?? "")}.`,
          })),
        ];
      });
    },
  },
};
