import type { Context } from "./context";
import { describeProblem, type RpcError } from "./errors";
import { formatKeys } from "./format";
import type { Json, JsonObject } from "./json";

/**
 * The error types that a server with flat errors keeps. Every error from Ash itself becomes a
 * `validation_error`.
 */
const KEPT_WHEN_FLAT =
  /^(action_not_found|missing_required_parameter|forbidden|not_found|(missing|invalid)_identity|unsupported|internal_error|handler_failed|too_complex)$/;

function formatError(context: Context, error: RpcError): JsonObject {
  const { type, message, shortMessage, vars, fields, path, details } = error;
  const style = context.dialect.errors;
  if (style === "flat") {
    const common = { message: describeProblem(error), shortMessage };
    const field = type === "unknown_input" || fields.length === 0 ? null : fields.join(", ");
    if (error.isFromHandler) return { type, ...common, field };
    if (KEPT_WHEN_FLAT.test(type)) return { type, ...common };
    return { type: "validation_error", ...common, shortMessage: "Validation failed", field };
  }
  return formatKeys(context, {
    type,
    message: style === "both" ? describeProblem({ ...error, fields: [] }) : message,
    short_message: shortMessage,
    vars,
    fields,
    path,
    ...(style === "both" && { field: fields[0] ?? null }),
    ...(details && { details: formatKeys(context, details) }),
  });
}

/** The body of a reply that refuses a request. */
export function formatErrors(context: Context, errors: RpcError[]): JsonObject {
  const body = { success: false, errors: errors.map((error) => formatError(context, error)) };
  return context.dialect.errors === "detailed" ? formatKeys(context, body) : body;
}

/** The body of a reply to a validation that could run. */
export function formatVerdict(context: Context, errors: RpcError[]): JsonObject {
  if (!context.dialect.validatesWithVerdict)
    return errors.length > 0
      ? formatErrors(context, errors)
      : formatKeys(context, { success: true });
  return errors.length > 0
    ? { ...formatErrors(context, errors), success: true, valid: false }
    : { success: true, valid: true };
}

/**
 * The body of a reply to a request that ran. Only a mutation passes `metadata`, since a read has it
 * in each record.
 */
export function formatSuccess(context: Context, data: Json, metadata?: JsonObject): JsonObject {
  const parts: JsonObject = metadata ? { data, metadata } : { data };
  return formatKeys(context, {
    success: true,
    ...(metadata && context.dialect.nestsMetadata ? { data: formatKeys(context, parts) } : parts),
  });
}
