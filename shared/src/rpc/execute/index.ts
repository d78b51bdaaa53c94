import { itemShape } from "../../introspection/traversal";
import { optionOf } from "../../model/options";
import { primaryAction } from "../../model/primary-action";
import { notFound, refuse, refuseAny, type Fault } from "../errors";
import { dictionary } from "../json";
import type { Request } from "../parse/request";
import { missingTenant } from "../parse/tenant";
import { sampleValue } from "../values/sample";
import { isFields, type Fields, type Value } from "../values/value";
import { runsAtomically } from "./atomic";
import type { Outcome } from "./outcome";
import { paginate } from "./pages";
import { allowedBy, combine, readingOf } from "./reading";
import type { Records } from "./records";
import { applies } from "./validations";
import { RecordWriter } from "./write";

function requireTenant({ context }: Records, { endpoint }: Request): void {
  const mode = optionOf(endpoint.action, "multitenancy");
  if (mode?.kind === "atom" && mode.name.startsWith("bypass")) context.tenant = null;
  const fault = context.tenant === null && missingTenant(endpoint);
  if (fault) refuseAny([fault]);
}

/** The record that an update or destroy is for, among those that the read action can see. */
function findTarget(records: Records, request: Request): Fields | undefined {
  const { resource, rpc } = request.endpoint;
  const readAction = primaryAction(resource, "read", rpc.readAction?.name);
  const visible = readingOf(records.context, resource, readAction);
  const { filters } = combine(request, visible, allowedBy(records.guard?.lookup(request)));
  return records.matching(resource, filters)[0];
}

/** Like `findTarget`, but refuses if the record is missing. Other types of action have no target. */
function requireTarget(records: Records, request: Request): Fields | undefined {
  const { type } = request.endpoint.action;
  if (type !== "update" && type !== "destroy") return undefined;
  return findTarget(records, request) ?? notFound();
}

function firstRow({ endpoint: { result } }: Request, [row]: Fields[]): Value {
  return row ?? (result.kind === "record" && result.nullable ? null : notFound());
}

function read(records: Records, request: Request): Outcome {
  const { context } = records;
  const { endpoint, page, sort, filters } = request;
  const { resource, action } = endpoint;
  const subject = new RecordWriter(records).prepare(endpoint, request.sentInput, {});
  refuseAny(subject.problems);

  const own = readingOf(context, resource, action, {
    hasOwnSort: sort.length > 0,
    applies: (step) => applies(subject, step),
  });
  const query = combine(own, { filters, sort }, allowedBy(records.guard?.read(subject)));
  const around = { args: subject.args };
  if (page) {
    const matching = records.matching(resource, query.filters, around);
    const { rows, info } = paginate(
      resource,
      matching,
      query.sort,
      page,
      records.scope(undefined, around),
    );
    return { value: rows, page: info };
  }
  const rows = records.find(resource, query, around);
  if (endpoint.result.kind !== "record") return { value: rows };
  // A skipped filter or policy might have narrowed the rows to one, so several rows are then no
  // error.
  if (rows.length > 1 && context.skipped.size === 0)
    refuse("multiple_results", `This action returns one record, and ${rows.length} match.`);
  return { value: firstRow(request, rows) };
}

function runGeneric(records: Records, { endpoint, sentInput }: Request): Outcome {
  const { context } = records;
  const { returns, name } = endpoint.action;
  const subject = new RecordWriter(records).prepare(endpoint, sentInput, {});
  refuseAny(subject.problems);
  records.guard?.write(subject);
  context.skip(`the Elixir implementation of \`${name}\``, returns && "the result is a sample");
  if (!returns) return {};
  const { shape, many } = itemShape(context.project, returns);
  const stored =
    shape.kind === "resource" ? records.find(shape.resource, combine({ limit: 2 })) : [];
  if (stored[0]) return { value: many ? stored : stored[0] };
  const seed = { owner: endpoint.resource.name, index: 0 };
  return { value: sampleValue(context, { name, type: returns }, seed) };
}

/** Stage 2. */
export function execute(records: Records, request: Request): Outcome {
  const { endpoint, sentInput } = request;
  const writer = new RecordWriter(records);
  requireTenant(records, request);
  switch (endpoint.action.type) {
    case "read":
      return read(records, request);
    case "action":
      return runGeneric(records, request);
    case "create":
      return { value: writer.create(endpoint, sentInput) };
    default: {
      const target = findTarget(records, request);
      if (target) return { value: writer.update(endpoint, sentInput, target) };
      refuseAny(request.input.problems);
      if (runsAtomically(endpoint))
        records.guard?.write(writer.prepare(endpoint, sentInput, { data: dictionary() }));
      const isQuiet =
        endpoint.action.type === "destroy" && !records.context.supports("missingDestroys");
      return isQuiet ? {} : notFound();
    }
  }
}

/** Stage 2 for an action that a handler runs. Policies apply around the handler, as around Elixir. */
export async function executeHandled(
  records: Records,
  request: Request,
  handle: () => Promise<Outcome>,
): Promise<Outcome> {
  const { endpoint, sentInput } = request;
  const { guard } = records;
  refuseAny(request.input.problems);
  if (!guard?.guards(endpoint.resource)) return handle();
  const { type } = endpoint.action;
  const data = requireTarget(records, request);
  const subject = new RecordWriter(records).prepare(endpoint, sentInput, { data });
  if (type !== "read") {
    guard.write(subject)(data ?? subject.row);
    return handle();
  }
  const allows = guard.read(subject);
  const { value } = await handle();
  const rows = [value].flat().filter(isFields).filter(allows);
  return { value: Array.isArray(value) ? rows : firstRow(request, rows) };
}

/** A form has one field for each input, so an error inside a nested value names the outermost input. */
function asFormError(found: Fault): Fault[] {
  const [outermost] = found.path;
  const fields = typeof outermost === "string" ? [outermost] : found.fields;
  if (fields.length === 0) return [found];
  return fields.map((field) => ({
    ...found,
    type: "invalid_attribute",
    shortMessage: "Invalid attribute",
    fields: [field],
    path: [field],
  }));
}

/** Stage 2 for the validate endpoint, which stops before anything is read or saved. */
export function validateOnly(records: Records, request: Request): Fault[] {
  const { endpoint, sentInput } = request;
  const { type } = endpoint.action;
  const { validatesWithVerdict } = records.context.dialect;
  if (validatesWithVerdict && type !== "create" && type !== "update")
    refuse("unsupported", "This server validates only creates and updates.");
  const data = requireTarget(records, request);
  // ash_typescript validates through a form, which ignores unknown inputs.
  const isForm = type !== "read" && !validatesWithVerdict;
  const { problems } = new RecordWriter(records).prepare(endpoint, sentInput, {
    data,
    lenient: isForm,
  });
  return isForm && !records.context.supports("exactKeys")
    ? problems.flatMap(asFormError)
    : problems;
}
