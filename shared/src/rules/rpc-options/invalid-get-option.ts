import { isPresent } from "../../collections";
import type { Endpoint } from "../../introspection/actions";
import { findAttribute, findField, isAttribute } from "../../introspection/fields";
import { withArticle } from "../../prose";
import { SIDES, DEFAULT_SIDE } from "../../sides";
import type { Problem, Rule } from "../rule";
import { didYouMean } from "../support/did-you-mean";
import { endpointsIn, writtenOption } from "../support/exposures";
import { removeFix } from "../support/fixes";
import { code, declaredHere } from "../support/wording";

export const invalidGetOption: Rule = {
  code: "invalid-get-option",
  severity: "error",
  documentation: `\`get?\` or \`get_by\` is on an action that is not a read, both are on one \`rpc_action\`, or \`get_by\` names
something that is not an attribute.`,
  example: { rpc: "rpc_action :get_item, :read, get?: true, get_by: [:id]" },

  domain: (domain, project) =>
    SIDES.flatMap((side) => endpointsIn(project, domain, side)).flatMap(check),
};

function check({ rpc, resource, action }: Endpoint): Problem[] {
  const get = rpc.get ? writtenOption(rpc, "get?")?.key : undefined;
  const getBy = rpc.getBy.length > 0 ? writtenOption(rpc, "get_by")?.key : undefined;
  if (action.type !== "read")
    return [get, getBy].filter(isPresent).map((option) => ({
      at: option.at,
      message: `${code(option.name)} is for read actions, and ${code(action.name)} is not one. Remove it.`,
      related: declaredHere(action, "The action"),
      fixes: () => [removeFix(code(option.name), option.at, true)],
    }));
  if (get && getBy && rpc.side === DEFAULT_SIDE)
    return [
      {
        at: getBy.at,
        message:
          "`get_by` and `get?` exclude each other. `get_by` returns one record by itself, so remove `get?`.",
        related: [{ at: get.at, message: "`get?` is set here." }],
        fixes: () => [removeFix("`get?`", get.at, true)],
      },
    ];

  return rpc.getBy.flatMap((key) => {
    const other = findField(resource, key.name);
    if (findAttribute(resource, key.name) ?? (!other && resource.gaps.length > 0)) return [];
    const { hint, fix } = didYouMean(key, other ? [] : resource.fields.filter(isAttribute));
    const why = other
      ? `${code(key.name)} is ${withArticle(other.kind)}`
      : `${resource.name} has none called ${code(key.name)}`;
    return {
      at: key.at,
      message: `${code("get_by")} takes attributes, and ${why}.${hint}`,
      related: declaredHere(other),
      fixes: () => [fix],
    };
  });
}
