import {
  createConnection,
  ErrorCodes,
  Message,
  ResponseError,
  StreamMessageReader,
  StreamMessageWriter,
  type ClientCapabilities,
  type Connection,
  type InitializeParams,
  type RequestMessage,
  type ResponseMessage,
} from "vscode-languageserver/node";
import { fitToClient } from "./declared";

type Phase = "new" | "running" | "shut down";

function refusalOf(method: string, phase: Phase): ResponseError | undefined {
  if (phase === "shut down")
    return new ResponseError(ErrorCodes.InvalidRequest, "The server has been shut down.");
  if (phase === "new" && method !== "initialize")
    return new ResponseError(ErrorCodes.ServerNotInitialized, "Send initialize first.");
  if (phase === "running" && method === "initialize")
    return new ResponseError(ErrorCodes.InvalidRequest, "The server is initialized already.");
  return undefined;
}

/**
 * Opens a connection that keeps two rules of the protocol for every handler. Nothing is served before
 * `initialize` or after `shutdown`, and a client gets only the features that it declared.
 */
export function openConnection(
  input: NodeJS.ReadableStream,
  output: NodeJS.WritableStream,
): Connection {
  let phase: Phase = "new";
  let capabilities: ClientCapabilities = {};
  const unanswered = new Map<RequestMessage["id"], string>();

  function fitted(message: Message): Message {
    if (Message.isNotification(message)) {
      const params = fitToClient(message.method, message.params, capabilities);
      return Object.assign({}, message, { params });
    }
    if (!Message.isResponse(message)) return message;
    const method = unanswered.get(message.id) ?? "";
    unanswered.delete(message.id);
    if (method === "initialize" && message.error) phase = "new";
    const result = fitToClient(method, message.result, capabilities);
    return Object.assign({}, message, { result });
  }

  const writer = new (class extends StreamMessageWriter {
    override write(message: Message): Promise<void> {
      return super.write(fitted(message));
    }
  })(output);

  /** Returns whether a request may be served. A refused request is answered here, with the reason. */
  function admit({ jsonrpc, id, method, params }: RequestMessage): boolean {
    const error = refusalOf(method, phase)?.toJson();
    if (error) {
      const reply: ResponseMessage = { jsonrpc, id, error };
      void writer.write(reply);
      return false;
    }
    unanswered.set(id, method);
    if (method === "shutdown") phase = "shut down";
    if (method === "initialize") {
      phase = "running";
      capabilities = (params as Partial<InitializeParams> | undefined)?.capabilities ?? {};
    }
    return true;
  }

  function isServed(message: Message): boolean {
    if (Message.isRequest(message)) return admit(message);
    return !Message.isNotification(message) || phase === "running" || message.method === "exit";
  }

  return createConnection(new StreamMessageReader(input), writer, {
    messageStrategy: {
      handleMessage: (message, next) => (isServed(message) ? next(message) : undefined),
    },
  });
}
