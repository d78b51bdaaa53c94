import { byName } from "../../collections";
import { sectionOf } from "../../model/options";
import { primaryAction } from "../../model/primary-action";
import { code } from "../../prose";
import { type Checks } from "../checks";

export const archivalChecks: Checks = {
  resource: {
    extension: "AshArchival.Resource",
    check: (resource, context) =>
      (sectionOf(resource, "archive")?.atoms("archive_related") ?? []).flatMap(({ name, at }) => {
        const link = byName(resource.fields, name);
        const related = link?.kind === "relationship" ? context.known(link.destination) : undefined;
        if (!related || primaryAction(related, "destroy")) return [];
        const message = `Archiving ${code(name)} needs a primary destroy action, which ${related.name} lacks.`;
        return { at, message };
      }),
  },
};
