import { byName } from "../../collections";
import { camelize } from "../../elixir/inflection";
import { booleanOf } from "../../elixir/term";
import type { Resource } from "../../model/model";
import { sectionOf, type Options } from "../../model/options";
import { primaryAction } from "../../model/primary-action";
import { code } from "../../prose";
import { entitiesOf, repeated, type Breach, type Checks } from "../checks";

const actionOf = (resource: Resource, job: Options) =>
  byName(resource.actions, (job.term("action") ? job.atom("action") : job.atom("name"))?.name);

/** Jobs are stored under the name of their module, so renaming a trigger would orphan them. */
function unnamedModules(resource: Resource, job: Options): Breach[] {
  const { name: word, at } = job.statement;
  const named = job.atom("name");
  const isScheduled = word === "trigger" && booleanOf(job.term("scheduler_cron")) !== false;
  const kinds = isScheduled ? ["Worker", "Scheduler"] : ["Worker"];
  return kinds.flatMap((kind) => {
    const option = `${kind.toLowerCase()}_module_name`;
    if (!named || job.term(option)) return [];
    // This is the name that AshOban gives the module by default, so stored jobs keep running.
    const value = `${resource.name}.AshOban.${word === "trigger" ? kind : "ActionWorker"}.${camelize(named.name)}`;
    return {
      at: named.at,
      message: `${code(named.name)} needs a ${code(option)}, so that its jobs outlive a rename.`,
      ...(/^[\w.]+$/.test(value) && { remedy: { at, option, value } }),
    };
  });
}

function ofTrigger(resource: Resource, trigger: Options): Breach[] {
  const { nameAt } = trigger.statement;
  const named = trigger.atom("read_action");
  const read = trigger.term("read_action")
    ? byName(resource.actions, named?.name)
    : primaryAction(resource, "read");
  if (!read && !trigger.term("read_action")) {
    const message = `A trigger needs a ${code("read_action")}, or a primary read action.`;
    return [{ at: nameAt, fails: true, message }];
  }
  if (read?.type === "read" && !read.pagination?.keyset) {
    const message = `A trigger reads with keyset pagination, which ${code(read.name)} lacks.`;
    return [{ at: named?.at ?? nameAt, fails: true, message }];
  }
  const [chunks] = trigger.nested("chunks");
  const conflict =
    actionOf(resource, trigger)?.type === "action"
      ? "a generic action"
      : trigger.term("read_metadata") && code("read_metadata");
  return chunks && conflict
    ? [{ at: chunks.statement.nameAt, message: `Chunks cannot go with ${conflict}.` }]
    : [];
}

function ofSchedule(resource: Resource, schedule: Options): Breach[] {
  const type = actionOf(resource, schedule)?.type;
  const at = schedule.atom("action")?.at ?? schedule.statement.nameAt;
  return type === "update" || type === "destroy"
    ? [{ at, fails: true, message: `A schedule has no record to ${type}. Use a trigger.` }]
    : [];
}

function ofCron(job: Options): Breach[] {
  const cron = job.term("cron") ?? job.term("scheduler_cron");
  if (cron?.kind !== "string" || /^\s*(@\w+|\S+(\s+\S+){4})\s*$/.test(cron.value)) return [];
  const message = "A cron expression has five fields, or is a nickname such as `@daily`.";
  return [{ at: cron.at, message }];
}

export const obanChecks: Checks = {
  resource: {
    extension: "AshOban",
    check(resource, { project }) {
      const section = sectionOf(resource, "oban");
      const triggers = entitiesOf(section, "triggers");
      const schedules = entitiesOf(section, "scheduled_actions");
      const jobs = [...triggers, ...schedules];
      const names = jobs.flatMap((job) => job.atom("name") ?? []);
      const namesModules = project.packages.hasVersionFrom("ash_oban", "0.4.0");
      return [
        ...triggers.flatMap((trigger) => ofTrigger(resource, trigger)),
        ...schedules.flatMap((schedule) => ofSchedule(resource, schedule)),
        ...jobs.flatMap(ofCron),
        ...(namesModules ? jobs.flatMap((job) => unnamedModules(resource, job)) : []),
        ...repeated(names, ({ name }) => name).map(({ name, at }) => ({
          at,
          fails: true,
          message: `Another trigger or schedule is already named ${code(name)}.`,
        })),
      ];
    },
  },
};
