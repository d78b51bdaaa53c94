import { itemShape } from "../../introspection/traversal";
import { optionOf } from "../../model/options";
import { notFound, refuse, refuseAny, type Fault } from "../errors";
import { dictionary } from "../json";
import type { Request } from "../parse/request";
import { missingTenant } from "../parse/tenant";
import { sampleValue } from "../values/sample";
import { isFields, type Fields } from "../values/value";
import { runsAtomically } from "./atomic";
import type { Outcome } from "./outcome";
import { paginate } from "./pages";
import { allowedBy, combine, primaryAction, readingOf } from "./reading";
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
  const visible = readingOf(
    records.context,
    resource,
    primaryAction(resource, "read", rpc.readAction?.name),
  );
  const { filters } = combine(request, visible, allowedBy(records.guard?.lookup(request)));
  return records.matching(resource, filters)[0];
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
    const { rows, info } = paginate(
      resource,
      records.matching(resource, query.filters, around),
      query.sort,
      page,
      records.scope(undefined, around),
    );
    return { value: rows, page: info };
  }
  const rows = records.find(resource, query, around);
  if (endpoint.result.kind !== "record") return { value: rows };
  // A filter or policy that was skipped may be what would have left only one.
  if (rows.length > 1 && context.skipped.size === 0)
    refuse("multiple_results", `This action returns one record, and ${rows.length} match.`);
  return { value: rows[0] ?? (endpoint.result.nullable ? null : notFound()) };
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
  return {
    value: sampleValue(
      context,
      { name, type: returns },
      { owner: endpoint.resource.name, index: 0 },
    ),
  };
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
      return { value: writer.create(endpoint, sentInput, dictionary()) };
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
  const data =
    type === "update" || type === "destroy"
      ? (findTarget(records, request) ?? notFound())
      : undefined;
  const subject = new RecordWriter(records).prepare(endpoint, sentInput, { data });
  if (type !== "read") {
    guard.write(subject)(data ?? subject.row);
    return handle();
  }
  const allows = guard.read(subject);
  const { value } = await handle();
  const rows = [value].flat().filter(isFields).filter(allows);
  if (Array.isArray(value)) return { value: rows };
  const { result } = endpoint;
  return { value: rows[0] ?? (result.kind === "record" && result.nullable ? null : notFound()) };
}

/** A form has one slot for each input, so its errors name the input that holds the fault. */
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
  const data =
    type === "update" || type === "destroy"
      ? (findTarget(records, request) ?? notFound())
      : undefined;
  // ash_typescript validates through a form, which passes over inputs that it does not know.
  const isForm = type !== "read" && !validatesWithVerdict;
  const { problems } = new RecordWriter(records).prepare(endpoint, sentInput, {
    data,
    lenient: isForm,
  });
  return isForm && !records.context.supports("exactKeys")
    ? problems.flatMap(asFormError)
    : problems;
}
