/*
 * A generator imports `ash-lens` from its own node_modules. That would be a second copy of the core,
 * whose queries cannot see the signals of this one, and so would never notice an edit.
 */
import { createRequire, Module } from "node:module";
import { perOwner } from "../../../shared/src/memo";
import { Project } from "../../../shared/src/model/project";
import * as api from "../api";
import type { Previewable } from "../features/preview";

/**
 * Makes an import of `ash-lens` from `file` resolve to the running core. The returned function tells whether
 * the package has been imported since.
 */
export function lendCoreTo(file: string): () => boolean {
  const require = createRequire(file);
  let entry: string;
  try {
    entry = require.resolve("ash-lens");
  } catch {
    // A generator need not use the package. If it does, Node reports the missing package when it is loaded.
    return () => false;
  }
  let isImported = false;
  const module = Object.assign(new Module(entry), { filename: entry, loaded: true });
  // The package is CommonJS, so `import` looks in this cache as `require` does.
  require.cache[entry] = Object.defineProperty(module, "exports", {
    get() {
      isImported = true;
      return api;
    },
  });
  return () => isImported;
}

/** A new object with the members of `target`. The arguments of its methods pass through `adapt`. */
function viewOf<T extends object>(target: T, adapt = (argument: unknown) => argument): T {
  return new Proxy({} as T, {
    get(_, key) {
      const value: unknown = Reflect.get(target, key);
      if (typeof value !== "function") return value;
      return (...args: unknown[]): unknown => Reflect.apply(value, target, args.map(adapt));
    },
  });
}

/**
 * Wraps a generator that may bundle its own copy of the core. That copy caches its results by project and
 * never sees an edit, so each job gives it a new view of the project. The cache is collected with the view.
 */
export function withFreshProjects(generator: Previewable): Previewable {
  const freshView = perOwner((project: Project) => viewOf(project));
  return viewOf(generator, (argument) =>
    argument instanceof Project ? freshView(argument) : argument,
  );
}
