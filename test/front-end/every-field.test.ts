import { Project } from "ts-morph";
import { expect, test } from "vitest";
import { rename } from "../../server/src/features/rename";
import { clientFields, destinationOf, findField } from "../../shared/src/introspection/fields";
import { SelectionReader } from "../../shared/src/contract/selection";
import { clientNames } from "../../shared/src/naming/client-names";
import { filesOf } from "../generated/client";
import { allDiagnostics } from "../support/diagnostics";
import { ashLens } from "../support/disk";
import { sampled } from "../support/seeded";
import { deskWithFrontEnd, openOnDisk } from "./app";

const resourcesOf = (project) => project.resourceNames().map(project.resource);

/** Selects, reads and filters by every field, so that no rename goes unexercised. */
function usesOfEveryField(project) {
  const names = clientNames(project, "typescript");
  const reader = new SelectionReader(project, names);
  const uses = resourcesOf(project).flatMap((resource) =>
    clientFields(resource).map((field, index) => {
      const [type, key] = [names.resourceType(resource), names.field(resource, field.name)];
      const isPlain = reader.innerLevel(field) === "plain" && !field.arguments?.length;
      const entry = isPlain ? `"${key}"` : `{ ${key}: [] }`;
      return `export const ${type}${index} = (row: InferResult<T.${type}ResourceSchema, [${entry}]>, filter: T.${type}FilterInput) => [row.${key}, filter.${key}];`;
    }),
  );
  return `import type * as T from "./ash_types";\nimport type { InferResult } from "./ash_rpc";\n${uses.join("\n")}\n`;
}

/** Which attribute each relationship joins on, by position, which a rename must not alter. */
const joins = (project) =>
  resourcesOf(project).flatMap((resource) =>
    resource.fields
      .filter(({ kind }) => kind === "relationship")
      .map((link) => [
        !!findField(resource, link.sourceAttribute),
        !!findField(destinationOf(project, link), link.destinationAttribute),
      ]),
  );

test(
  "the public fields of desk are renamed in turn, and all still holds",
  { timeout: 300_000 },
  async () => {
    const app = openOnDisk(deskWithFrontEnd());
    app.write({ "assets/js/every.ts": usesOfEveryField(app.project) });
    const lookalikes = app.text("assets/js/invoices.ts");
    const compiler = new Project({
      tsConfigFilePath: `${app.root}/assets/tsconfig.json`,
      compilerOptions: { skipLibCheck: true, types: [] },
    });
    const own = compiler.getSourceFiles();
    function typeErrors() {
      for (const [file, text] of Object.entries(filesOf(app)))
        compiler.createSourceFile(`${app.root}/${file}`, text, { overwrite: true });
      for (const file of own) file.refreshFromFileSystemSync();
      const program = compiler.getProgram();
      return own
        .flatMap((file) => program.getSemanticDiagnostics(file))
        .map(
          (error) =>
            `${error.getSourceFile().getBaseName()}:${error.getLineNumber()} ${JSON.stringify(error.compilerObject.messageText).slice(0, 200)}`,
        );
    }
    expect(typeErrors()).toEqual([]);

    // A key follows its relationship, and is then renamed by itself as well.
    const pending = () =>
      resourcesOf(app.project).flatMap((resource) =>
        clientFields(resource)
          .filter(({ name }) => !name.endsWith("_new"))
          .map((declared) => ({ kind: "field", resource, declared })),
      );
    const total = pending().length;
    expect(total).toBeGreaterThan(60);
    for (const [renamed, index] of sampled([...Array(total).keys()], 2).entries()) {
      expect(pending()).toHaveLength(total - renamed);
      const symbol = pending()[index - renamed];
      const newName = `${symbol.declared.name.replace(/\?|_(?=\d)/g, "")}_new`;
      const { edits } = await rename(app, { project: app.project, symbols: [symbol] }, newName);
      app.apply(edits);
      const findings = allDiagnostics(app.workspace).map(({ finding }) => finding.message);
      expect([newName, findings, typeErrors()]).toEqual([newName, [], []]);
      expect(joins(app.project).flat()).not.toContain(false);
    }
    expect(app.text("assets/js/invoices.ts")).toBe(lookalikes);
    expect(ashLens(app.root, "check").stdout).toBe("No problems in 8 resources.\n");
  },
);
