import type { Rule } from "../rule";
import { code } from "../support/wording";
import { booleanOf, gapIn } from "../../elixir/term";
import type { Change } from "../../editing/change";
import { useOption } from "../../model/dsl-module";
import { addSetting } from "../setup/fixes/config";

export const unconfiguredDomain: Rule = {
  code: "unconfigured-domain",
  severity: "warning",
  documentation: `A domain is not in the \`ash_domains\` of its application, so mix tasks and code generators pass it over.`,
  example: { files: { "lib/billing.ex": `defmodule App.Billing do\n  use Ash.Domain\nend\n` } },

  domain({ name, nameAt }, project) {
    const app = project.sources
      .mixProjects()
      .findLast(({ root }) => nameAt.file.startsWith(`${root}/`))?.app;
    const dsl = project.dsl(name);
    if (!app || !dsl || !project.hasWholeConfig() || !project.packages.hasKnownAsh()) return [];
    const switches = [
      useOption(dsl, "validate_config_inclusion?"),
      project.setting("ash", "validate_domain_config_inclusion?"),
    ];
    const listed = project.setting(app, "ash_domains");
    if (switches.some((one) => one && booleanOf(one) !== true) || (listed && gapIn(listed)))
      return [];
    if (project.domainsListedBy(app)?.includes(name)) return [];
    return [
      {
        at: nameAt,
        message: `${name} is not in ${code(`config :${app}, ash_domains`)}.`,
        fixes() {
          const list = project.writtenSetting(app, "ash_domains");
          const change: Change = list
            ? { kind: "add-item", at: list.at, item: name }
            : addSetting(project, "ash_domains", `[${name}]`, app);
          return [{ title: "Add it to `ash_domains`", preferred: false, changes: [change] }];
        },
      },
    ];
  },
};
