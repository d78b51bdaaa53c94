import {
  activeEndpoints,
  compareText,
  docComment,
  readsOne,
  SelectionReader,
  selectsFields,
  textOf,
  type Endpoint,
  type Selected,
  type Term,
  type TypedQuery,
} from "../../api/index";
import {
  arrayOf,
  brackets,
  constDeclaration,
  docOf,
  identifier,
  literal,
  objectType,
  objectValue,
  word,
  type Code,
  type Property,
} from "./syntax";
import type { Writer } from "./writer";

type Braces = (properties: Property[]) => Code;

function valueCode(w: Writer, term: Term, braces: Braces): Code {
  if (term.kind === "list") return brackets(term.items.map((item) => valueCode(w, item, braces)));
  if (term.kind === "map")
    return braces(
      term.items.flatMap((item) => {
        const [key, value] = item.kind === "tuple" ? item.items : [];
        return value ? [w.keyed(textOf(key) ?? "", valueCode(w, value, braces))] : [];
      }),
    );
  if (term.kind === "number") return word(String(term.value));
  if (term.kind === "atom" && (term.name === "true" || term.name === "false"))
    return word(term.name);
  const text = textOf(term);
  return text === undefined || (term.kind === "atom" && term.name === "nil")
    ? word("null")
    : literal(text);
}

function selectionCode(w: Writer, selection: Selected[], braces: Braces): Code {
  return brackets(
    selection.map(({ clientName: key, args, options, nested }) => {
      const fields = nested && selectionCode(w, nested, braces);
      const call =
        args &&
        braces([
          w.keyed("args", valueCode(w, args, braces)),
          ...(fields ? [w.keyed("fields", fields)] : []),
        ]);
      const query =
        options &&
        fields &&
        braces([
          w.keyed("fields", fields),
          ...[...options.given].map(([name, value]) => w.keyed(name, valueCode(w, value, braces))),
        ]);
      const detail = call ?? query ?? fields;
      return detail ? braces([{ key, type: detail }]) : literal(key);
    }),
  );
}

export function writeTypedQuery(w: Writer, { rpc, resource, action }: Endpoint<TypedQuery>): void {
  const selection = rpc.fields
    ? new SelectionReader(w.project, w.names).read(resource, action, rpc.fields)
    : [];
  // Among the RPC actions that can refetch the query, an action that returns a list is preferred.
  const [refetch] = activeEndpoints(w.project, "typescript", resource.name)
    .filter((endpoint) => endpoint.action === action)
    .sort(
      (a, b) => Number(readsOne(a)) - Number(readsOne(b)) || compareText(a.rpc.name, b.rpc.name),
    );
  const many = action.type === "read" && !action.get;
  const { type, constant } = w.names.typedQuery(rpc);
  const comment = docComment(rpc.description);
  const record = w.shared(
    "InferResult",
    w.typeOf(resource, "ResourceSchema"),
    selectionCode(w, selection, objectType),
  );
  w.declareType(identifier(type, true), many ? arrayOf(record) : record, rpc, comment);

  const name = identifier(constant);
  const value = docOf(selectionCode(w, selection, objectValue));
  const check =
    refetch && selectsFields(w.project, action)
      ? ` satisfies ${w.nameOfRpc(refetch.rpc, "Fields")}`
      : "";
  w.declare(name, "value", rpc, constDeclaration(name, [value, check]), comment);
}
