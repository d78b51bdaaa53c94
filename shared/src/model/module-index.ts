import { byName, groupBy, unique } from "../collections";
import { lastSegment } from "../elixir/aliases";
import { underscore } from "../elixir/inflection";
import type { ModuleSyntax } from "../elixir/summary";
import { query, queryBy, stableQuery, stableQueryBy } from "../memo";
import type { Sources } from "./sources";

/** Ash Lens models these libraries' macros and functions, so their source is never read. */
const MODELLED = /^(Ash|Spark|AshTypescript|AshKotlinMultiplatform)(\.|$)/;

/** Elixir's own modules that declarations mention. No dependency needs to be searched for them. */
const ELIXIR_OWN = /^(Application|Date|DateTime|Logger|Mix|Path|Regex|System|Time|Config)(\.|$)/;

/** Finds modules by name, and parses only the files that it has to. */
export class ModuleIndex {
  constructor(private readonly sources: Sources) {}

  readonly #declaringFiles = query(() => {
    const declarations = this.sources
      .files()
      .flatMap(
        (file) => this.sources.outline(file)?.declares.map((name) => ({ name, file })) ?? [],
      );
    return groupBy(declarations, ({ name }) => name);
  });

  /** A nested module is declared under a tail of its name. */
  readonly #candidates = stableQueryBy((module) => {
    const declarations = tailsOf(module).flatMap((tail) => this.#declaringFiles().get(tail) ?? []);
    return unique(declarations.map(({ file }) => file));
  });

  /** Whether some file may declare the module, even a file that cannot be parsed. */
  mayDeclare(module: string): boolean {
    return this.#candidates(module).length > 0;
  }

  /** The names after `defmodule`, which for a nested module are only the tail of its name. */
  readonly declaredNames = stableQuery(() => [...this.#declaringFiles().keys()]);

  /** Whether some file defines modules under names that it computes. */
  readonly generatesModules = stableQuery(() =>
    this.sources.files().some((file) => this.sources.outline(file)?.generatesModules),
  );

  readonly syntax = queryBy((module): ModuleSyntax | undefined => {
    const own = this.#firstIn(this.#candidates(module), module);
    if (own || MODELLED.test(module) || ELIXIR_OWN.test(module)) return own;
    const tails = tailsOf(module);
    const declaring = this.sources
      .dependencyFiles(module)
      .filter((file) => this.sources.outline(file)?.declares.some((name) => tails.includes(name)));
    return this.#firstIn(declaring, module);
  });

  #firstIn(files: string[], module: string): ModuleSyntax | undefined {
    for (const file of files) {
      const found = byName(this.sources.summary(file)?.modules, module);
      if (found) return found;
    }
    return undefined;
  }

  /** The files that might declare a resource or domain, directly or through wrappers. */
  readonly dslFiles = stableQuery(() => this.#filesUsing(["Resource", "Domain"]));

  readonly domainFiles = stableQuery(() => this.#filesUsing(["Domain"]));

  readonly typedModuleFiles = stableQuery(() =>
    this.#filesUsing(["TypedChannel", "TypedController"]),
  );

  #filesUsing(lastSegments: string[]): string[] {
    const outlines = this.sources.files().flatMap((file) => {
      const outline = this.sources.outline(file);
      return outline ? [{ file, ...outline }] : [];
    });
    const own = new Set(outlines.flatMap(({ declares }) => declares.map(lastSegment)));
    const leadsToAsh = new Set(lastSegments);
    for (const name of unique(outlines.flatMap(({ uses }) => uses)))
      if (
        lastSegments.includes("Domain") &&
        !own.has(lastSegment(name)) &&
        this.#isWrapperInDependency(name)
      )
        leadsToAsh.add(lastSegment(name));

    const usesAsh = ({ uses }: { uses: string[] }) =>
      uses.some((n) => leadsToAsh.has(lastSegment(n)));
    const wrappers = outlines.filter(({ definesMacros }) => definesMacros);
    for (let known = 0; known < leadsToAsh.size;) {
      known = leadsToAsh.size;
      for (const { declares } of wrappers.filter(usesAsh))
        for (const name of declares) leadsToAsh.add(lastSegment(name));
    }
    return outlines.filter(usesAsh).map(({ file }) => file);
  }

  /** The files that might declare a type or a fragment. */
  readonly typeFiles = stableQuery(() =>
    this.sources
      .files()
      .filter((file) =>
        this.sources
          .outline(file)
          ?.uses.some((name) => /^(Ash\.Type|Spark\.Dsl\.Fragment)/.test(name)),
      ),
  );

  #isWrapperInDependency(module: string): boolean {
    if (MODELLED.test(module)) return false;
    return this.sources.dependencyFiles(module).some((file) => {
      // Only the file named after the module is opened, since most modules that a project uses are no wrappers.
      const outline = file.endsWith(`/${underscore(lastSegment(module))}.ex`)
        ? this.sources.outline(file)
        : undefined;
      return (
        outline?.declares.includes(module) && outline.uses.some((n) => /Resource$|Domain$/.test(n))
      );
    });
  }

  readonly modulesIn = stableQueryBy(
    (file) => this.sources.summary(file)?.modules.map(({ name }) => name) ?? [],
  );
}

function tailsOf(module: string): string[] {
  return module.split(".").map((_, index, segments) => segments.slice(index).join("."));
}
