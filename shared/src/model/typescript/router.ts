import { lastSegment } from "../../elixir/aliases";
import type { Statement } from "../../elixir/expand";
import { underscore } from "../../elixir/inflection";
import type { Span } from "../../elixir/span";
import type { Atom } from "../../elixir/syntax";
import {
  atomOf,
  atomsOf,
  booleanOf,
  isFullyKnown,
  isNil,
  keyword,
  moduleOf,
  stringOf,
  textOf,
  unknown,
  type Term,
  type Unknown,
} from "../../elixir/term";
import { queryFor } from "../../memo";
import type { Project } from "../project";

/** One route of a Phoenix router, with its scopes worked in. */
export interface Mount {
  method: string;
  path: string;
  plug: string;
  action: string;
  /** The name of its Phoenix path helper, which tells several mounts of one action apart. */
  helper: string;
  at: Span;
  /** Absent for the actions that `resources` implies. */
  actionAt: Span | undefined;
  /** The strings that the path is joined from. */
  pieces: Term[];
}

export interface Router {
  name: string;
  mounts: Mount[];
  /** The unread parts of the router, which may mount more routes. */
  gaps: Unknown[];
}

interface RouterScope {
  path: string;
  pieces: Term[];
  alias: string[];
  as: string[];
}

const VERBS = ["get", "post", "put", "patch", "delete", "options", "head", "connect", "trace"];

/** The method and the end of the path for each action of `resources`. `*` stands for the record's parameter. */
const RESOURCE_ACTIONS: [action: string, method: string, tail: string][] = [
  ["index", "get", ""],
  ["edit", "get", "*/edit"],
  ["new", "get", "new"],
  ["show", "get", "*"],
  ["create", "post", ""],
  ["update", "patch", "*"],
  ["update", "put", "*"],
  ["delete", "delete", "*"],
];

const joined = (...paths: string[]) =>
  `/${paths
    .flatMap((path) => path.split("/"))
    .filter((part) => part)
    .join("/")}`;
const resourceName = (plug: string) => underscore(lastSegment(plug).replace(/Controller$/, ""));

class RouterReader {
  readonly mounts: Mount[] = [];
  readonly gaps: Unknown[] = [];

  read({ body, gaps }: Pick<Statement, "body" | "gaps">, scope: RouterScope): void {
    this.gaps.push(...gaps);
    for (const statement of body) {
      const { name, args, at } = statement;
      const isRouting = [...VERBS, "match", "scope", "resources"].includes(name);
      if (isRouting && !args.every(isFullyKnown))
        this.gaps.push(unknown("this route cannot be read", at));
      else if (name === "scope") this.read(statement, this.#scope(args, scope));
      else if (name === "resources") this.#resources(statement, scope);
      else if (isRouting) this.#route(statement, scope);
      else if (statement.body.length > 0) this.read(statement, scope);
      else if (!["plug", "pipe_through", "live", "forward"].includes(name))
        this.gaps.push(unknown(`the macro \`${name}\` was not found`, at));
    }
  }

  #scope(args: Term[], outer: RouterScope): RouterScope {
    const options = args.find(({ kind }) => kind === "list");
    const path = args.find(({ kind }) => kind === "string") ?? keyword(options, "path");
    const alias = args.find(({ kind }) => kind === "module") ?? keyword(options, "alias");
    const as = keyword(options, "as");
    const extended = (all: string[], term: Term | undefined, name: string | undefined) =>
      booleanOf(term) === false ? [] : name && !isNil(term) ? [...all, name] : all;
    return {
      path: joined(outer.path, stringOf(path) ?? ""),
      pieces: path ? [...outer.pieces, path] : outer.pieces,
      alias: extended(outer.alias, alias, moduleOf(alias)),
      as: extended(outer.as, as, textOf(as)),
    };
  }

  #mount(
    scope: RouterScope,
    written: string,
    options: Term | undefined,
    own: Omit<Mount, "plug" | "helper">,
  ): void {
    const as = keyword(options, "as");
    this.mounts.push({
      ...own,
      plug:
        booleanOf(keyword(options, "alias")) === false
          ? written
          : [...scope.alias, written].join("."),
      helper: as && isNil(as) ? "" : [...scope.as, textOf(as) ?? resourceName(written)].join("_"),
    });
  }

  #route({ name, args, at }: Statement, scope: RouterScope): void {
    const [path, controller, action, options] = name === "match" ? args.slice(1) : args;
    const [plug, given] = [moduleOf(controller), atomOf(action)];
    if (!path || !plug || !given) return;
    this.#mount(scope, plug, options, {
      method: name === "match" ? (textOf(args[0]) ?? "*").toLowerCase() : name,
      path: joined(scope.path, stringOf(path) ?? ""),
      pieces: [...scope.pieces, path],
      action: given.name,
      actionAt: given.at,
      at,
    });
  }

  #resources(statement: Statement, scope: RouterScope): void {
    const [path, controller, options] = statement.args;
    const plug = moduleOf(controller);
    if (!path || !plug) return;
    const has = (atoms: Atom[], action: string) => atoms.some(({ name }) => name === action);
    const only = keyword(options, "only");
    const isSingleton = booleanOf(keyword(options, "singleton")) ?? false;
    const param = stringOf(keyword(options, "param")) ?? "id";
    const [base, pieces] = [joined(scope.path, stringOf(path) ?? ""), [...scope.pieces, path]];
    for (const [action, method, tail] of RESOURCE_ACTIONS) {
      const isWanted = only
        ? has(atomsOf(only), action)
        : !has(atomsOf(keyword(options, "except")), action);
      if (!isWanted || (isSingleton && action === "index")) continue;
      const own = { method, action, pieces, at: statement.at, actionAt: undefined };
      this.#mount(scope, plug, options, {
        ...own,
        path: joined(base, tail.replace("*", isSingleton ? "" : `:${param}`)),
      });
      // Phoenix gives the PUT of an update no helper of its own.
      const last = this.mounts.at(-1);
      if (last && method === "put") last.helper = "";
    }
    const alias = moduleOf(keyword(options, "alias"));
    const name = stringOf(keyword(options, "name")) ?? resourceName(plug);
    this.read(statement, {
      path: isSingleton ? base : joined(base, `:${name}_${param}`),
      pieces,
      alias: alias === undefined ? scope.alias : [...scope.alias, alias],
      as: [...scope.as, textOf(keyword(options, "as")) ?? name],
    });
  }
}

export function routerName(project: Project): string | undefined {
  return moduleOf(project.setting("ash_typescript", "router"));
}

/** The router that ash_typescript is configured with, if its source is in sight. */
export const routerOf = queryFor((project: Project): Router | undefined => {
  const name = routerName(project);
  const module = name === undefined ? undefined : project.module(name);
  if (!module) return undefined;
  const reader = new RouterReader();
  reader.read(module.expansion, { path: "/", pieces: [], alias: [], as: [] });
  if (module.syntax.damaged)
    reader.gaps.push(unknown("the file has a syntax error", module.syntax.at));
  return { name: module.syntax.name, mounts: reader.mounts, gaps: reader.gaps };
});
