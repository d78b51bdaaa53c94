import type { Statement } from "../../elixir/expand";
import { bind, type Bound } from "../binding";
import { buildSchema } from "../schema";

export const ROUTE_METHODS = ["get", "post", "patch", "put", "delete"];

const TYPED = ["name", "type"];

/** The arguments of each entity, by path. These DSLs are read, and their spelling is not checked. */
const ARGUMENTS: Record<string, string[] | undefined> = {
  typed_struct: undefined,
  "typed_struct.field": TYPED,
  typed_channel: undefined,
  "typed_channel.resource": ["module"],
  "typed_channel.resource.publish": ["event"],
  typed_controller: undefined,
  ...Object.fromEntries(
    ["route", ...ROUTE_METHODS].flatMap((word) => [
      [`typed_controller.${word}`, word === "route" ? ["name", "[method]"] : ["name"]],
      [`typed_controller.${word}.argument`, TYPED],
    ]),
  ),
  custom_types: undefined,
  "custom_types.scalar": ["module", "type"],
  "custom_types.scalar.field": TYPED,
  "custom_types.map": ["module"],
  "custom_types.map.field": TYPED,
};

const description = Object.fromEntries(
  Object.entries(ARGUMENTS).map(([path, args]) => [path, { args }]),
);
const SCHEMA = buildSchema([{ app: "", description }], () => ({}));

/** Binds the body of a typed struct, a typed channel, a typed controller or a manifest module. */
export function bindStandalone(body: Statement[]): Bound[] {
  return bind(body, SCHEMA);
}
