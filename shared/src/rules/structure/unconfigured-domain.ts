import type { Change } from "../../editing/change";
import { booleanOf, gapIn } from "../../elixir/term";
import { queryForBy, stableQueryBy } from "../../memo";
import { useOption } from "../../model/dsl-module";
import type { Project } from "../../model/project";
import type { Rule } from "../rule";
import { addSetting } from "../setup/fixes/config";
import { fixWith } from "../support/fixes";
import { code } from "../support/wording";

function appThatLacks(project: Project, name: string): string | undefined {
  const dsl = project.dsl(name);
  const app = project.sources
    .mixProjects()
    .findLast(({ root }) => dsl?.module.at.file.startsWith(`${root}/`))?.app;
  if (!app || !dsl || !project.hasWholeConfig() || !project.packages.hasKnownAsh())
    return undefined;
  const switches = [
    useOption(dsl, "validate_config_inclusion?"),
    project.setting("ash", "validate_domain_config_inclusion?"),
  ];
  const listed = project.setting(app, "ash_domains");
  if (switches.some((one) => one && booleanOf(one) !== true) || (listed && gapIn(listed)))
    return undefined;
  return project.domainsListedBy(app)?.includes(name) ? undefined : app;
}

/** An edit to `ash_domains` reaches only the domains that it adds or removes. */
const lackingApp = queryForBy(appThatLacks, stableQueryBy);

export const unconfiguredDomain: Rule = {
  code: "unconfigured-domain",
  severity: "warning",
  documentation: `A domain is not in the \`ash_domains\` of its application, so mix tasks and code generators pass it over.`,
  example: { files: { "lib/billing.ex": `defmodule App.Billing do\n  use Ash.Domain\nend\n` } },

  domain({ name, nameAt }, project) {
    const app = lackingApp(project, name);
    if (app === undefined) return [];
    return [
      {
        at: nameAt,
        message: `${name} is not in ${code(`config :${app}, ash_domains`)}.`,
        fixes() {
          const list = project.writtenSetting(app, "ash_domains");
          const change: Change = list
            ? { kind: "add-item", at: list.at, item: name }
            : addSetting(project, "ash_domains", `[${name}]`, app);
          return [fixWith("Add it to `ash_domains`", change)];
        },
      },
    ];
  },
};
