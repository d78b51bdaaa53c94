import { perOwner, queryBy } from "../../memo";
import type { Resource } from "../../model/model";
import type { Project } from "../../model/project";
import { actionChunks } from "./action-chunks";
import { writeAlias, writeAliasSchema } from "./aliases";
import { fieldMembers } from "./field-members";
import { writeFilter } from "./filters";
import { writeInputSchema, writeSchema } from "./schemas";
import { write, type Writer } from "./writer";
import { ZodWriter } from "./zod";

/** The client in pieces, each memoised for its resource, so that an edit rewrites only those it touches. */
export const chunksOf = perOwner((project: Project) => {
  const fields = queryBy(fieldMembers(project));
  const perResource = (run: (w: Writer, resource: Resource) => void) =>
    queryBy((name) => {
      const resource = project.resource(name);
      return write(project, (w) => resource && run(w, resource));
    });
  return {
    schema: perResource((w, resource) =>
      writeSchema(w, resource, "ResourceSchema", fields(resource.name)),
    ),
    attributesOnly: perResource((w, resource) =>
      writeSchema(w, resource, "AttributesOnlySchema", fields(resource.name)),
    ),
    inputSchema: perResource(writeInputSchema),
    filter: perResource((w, resource) => writeFilter(w, resource, fields(resource.name))),
    alias: queryBy((module) => write(project, (w) => writeAlias(w, module))),
    aliasSchema: queryBy((module) => write(project, (w) => writeAliasSchema(w, module))),
    zod: perResource(
      (w, resource) =>
        w.settings.zod &&
        new ZodWriter(w, w.settings.zod.suffix, resource.name).writeResource(resource),
    ),
    actions: queryBy(actionChunks(project)),
  };
});
