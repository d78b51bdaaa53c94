import type { Doc } from "prettier";
import {
  docComment,
  isIdentifier,
  PATH_PARAMETER,
  routeNames,
  type RouteContract,
} from "../../api/index";
import {
  callArguments,
  deprecatedTag,
  docOf,
  functionDeclaration,
  identifier,
  literal,
  objectType,
  objectValue,
  orNull,
  other,
  parenthesized,
  propertyKey,
  ref,
  stringLiteral,
  templateText,
  word,
  type Property,
} from "./syntax";
import { inputType, typeCode } from "./types";
import type { Writer } from "./writer";

interface RouteParameter {
  name: string;
  doc: Doc;
}

const access = (owner: string, key: string) =>
  isIdentifier(key) ? `${owner}.${key}` : `${owner}[${stringLiteral(key)}]`;

export function routeInputs(w: Writer, { inputs }: RouteContract): Property[] {
  return inputs.map(({ key, declared, optional, nullable }) =>
    w.property(declared, key, orNull(inputType(w, declared.type), nullable), optional),
  );
}

class RouteWriter {
  readonly #names;
  /** The parameters that the URL is built from: those of the path, and then the query. */
  readonly #urlParameters: RouteParameter[];

  constructor(
    private readonly w: Writer,
    private readonly contract: RouteContract,
  ) {
    this.#names = routeNames(w.project, contract);
    this.#urlParameters = [...this.#pathParameters(), ...this.#query()];
  }

  #pathParameters(): RouteParameter[] {
    const { w } = this;
    const properties = this.contract.parameters.map(({ key, declared }) =>
      w.property(declared, key, declared ? inputType(w, declared.type) : word("string")),
    );
    if (w.settings.routes.takesPathAsArguments)
      return properties.map(({ key, type }) => ({
        name: identifier(key),
        doc: [identifier(key), ": ", docOf(type)],
      }));
    const name = w.names.format("path");
    return properties.length > 0
      ? [{ name, doc: [name, ": ", docOf(objectType(properties))] }]
      : [];
  }

  #query(): RouteParameter[] {
    const { inputs, hasBody } = this.contract;
    if (hasBody || inputs.length === 0) return [];
    const mark = inputs.every(({ optional }) => optional) ? "?" : "";
    const type = objectType(routeInputs(this.w, this.contract));
    return [{ name: "query", doc: ["query", mark, ": ", docOf(type)] }];
  }

  #url(): string {
    const { names, settings } = this.w;
    const { basePath, takesPathAsArguments } = settings.routes;
    const { mount, inputs, hasBody, glob } = this.contract;
    if (!mount) return '""';
    // Splitting by a pattern with a group puts the parameters at the odd indexes.
    const path = mount.path.split(PATH_PARAMETER).map((piece, index) => {
      if (index % 2 === 0) return templateText(piece);
      const key = names.format(piece);
      return `\${$segment(${takesPathAsArguments ? identifier(key) : access(names.format("path"), key)})}`;
    });
    const isPlain = path.length === 1 && !basePath;
    const url = isPlain
      ? stringLiteral(mount.path)
      : `\`${basePath ? "${$basePath}" : ""}${path.join("")}\``;
    const start = glob ? `$beforeGlob(${url})` : url;
    if (hasBody || inputs.length === 0) return start;
    const { segments, others } = this.#splitAtGlob("query");
    return `${start}${segments} + $search(${others})`;
  }

  /** The code that appends the glob's argument to a URL, and the code for the other inputs. */
  #splitAtGlob(inputs: string): { segments: string; others: string } {
    const { glob } = this.contract;
    if (!glob?.declared) return { segments: "", others: inputs };
    return {
      segments: ` + $glob(${inputs}?.[${stringLiteral(glob.key)}])`,
      others: `{ ...${inputs}, ${propertyKey(glob.key)}: undefined }`,
    };
  }

  #comment(summary: string): string[] {
    const { route, mount, method } = this.contract;
    const place = mount
      ? `${method.toUpperCase()} ${mount.path}`
      : "a route that the router does not mount";
    return docComment(
      route.description ?? `${summary} ${place}.`,
      ...route.see.map(({ name }) => `@see ${this.w.names.format(name)}`),
      deprecatedTag(route.deprecated),
    );
  }

  #request(given: string): void {
    const { w } = this;
    const { route, method } = this.contract;
    const { path, input, result } = this.#names;
    const name = identifier(given);
    const inputName = w.names.format("input");
    const config = w.names.format("config");
    const parameters = [
      ...this.#urlParameters.map(({ doc }) => doc),
      input && `${inputName}: ${identifier(input, true)}`,
      `${config}?: TypedControllerConfig`,
    ];
    const body = input === undefined ? undefined : this.#splitAtGlob(inputName);
    const args = [
      other([
        identifier(path),
        parenthesized(this.#urlParameters.map((one) => one.name)),
        body?.segments ?? "",
      ]),
      literal(method.toUpperCase()),
      literal(w.names.format(route.name)),
      word(body ? `JSON.stringify(${body.others})` : "undefined"),
      word(config),
      ...(result ? [objectValue([{ key: "Accept", type: literal("application/json") }])] : []),
    ];
    const response = result
      ? ref("TypedControllerResponse", ref(identifier(result, true)))
      : ref("Response");
    const call = [
      "return executeTypedControllerRequest",
      callArguments(args),
      result ? " as never;" : ";",
    ];
    const doc = functionDeclaration(
      `async function ${name}`,
      parameters.filter((one): one is Doc => !!one),
      ref("Promise", response),
      [call],
    );
    w.declare(name, "value", route, doc, this.#comment("Requests"));
  }

  write(): void {
    const { w, contract } = this;
    const { route } = contract;
    const { path, request, input, result } = this.#names;
    const parameters = this.#urlParameters.map(({ doc }) => doc);
    const helper = functionDeclaration(`function ${identifier(path)}`, parameters, word("string"), [
      `return ${this.#url()};`,
    ]);
    w.declare(identifier(path), "value", route, helper, this.#comment("The URL of"));
    if (input)
      w.declareType(identifier(input, true), objectType(routeInputs(w, contract), true), route);
    if (result && route.returns)
      w.declareType(
        identifier(result, true),
        typeCode(w, route.returns, { direction: "value", spelledOut: true }),
        route,
      );
    if (request) this.#request(request);
  }
}

export function writeRoute(w: Writer, contract: RouteContract): void {
  new RouteWriter(w, contract).write();
}
