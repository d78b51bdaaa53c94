import fc from "fast-check";
import { expect, test } from "vitest";
import { rename } from "../../server/src/features/rename";
import { linesOf } from "../../server/src/workspace/positions";
import { TextDocument } from "vscode-languageserver-textdocument";
import { groupBy } from "../../shared/src/collections";
import { atomsOf, showTerm, textOf } from "../../shared/src/elixir/term";
import { typeLabel } from "../../shared/src/model/type-ref";
import { allSymbols, canonical } from "../../shared/src/references/declarations";
import { allReferences } from "../../shared/src/references/in-dsl";
import { RenameRefused } from "../../shared/src/rename/consequence";
import { isExhaustive, sampled, seeded } from "../support/seeded";
import { conformanceApp, openWorkspace, ROOT } from "../support/workspace";

const resources = (project) => project.resourceNames().map(project.resource);

/** The model, with what each use in the DSL leads to. */
function modelOf(project) {
  const named = ({ kind, declared, resource, action }) =>
    [kind, resource?.name, action?.name, declared.name].join(" ");
  return [
    // An event is a symbol only once it is written out, which a rename may have to do.
    ...allSymbols(project)
      .filter(({ kind }) => kind !== "event")
      .map(
        (symbol) =>
          `${named(symbol)} ${symbol.declared.type?.kind ? typeLabel(symbol.declared.type) : ""}`,
      ),
    ...resources(project).flatMap(({ name, fields, actions, identities }) => [
      ...fields.map((field) =>
        [name, field.name, field.public, field.sourceAttribute, field.destinationAttribute].join(
          " ",
        ),
      ),
      ...actions.map((action) => [name, action.name, ...action.accept, ...action.getBy].join(" ")),
      ...identities.map((identity) => [name, identity.name, ...identity.keys].join(" ")),
    ]),
    // A pin is one more use, and a mapping that is no longer needed one less.
    ...new Set(
      allReferences(project)
        .filter(({ to }) => to.kind === "argument" || to.kind === "identity")
        .map(({ to }) => `use of ${named(to)}`),
    ),
  ];
}

const storedKeys = (project) =>
  resources(project)
    .filter(({ embedded }) => embedded)
    .flatMap(({ name, fields }) =>
      fields
        .filter(({ kind }) => kind === "attribute")
        .map((one) => `${name} ${one.source ?? one.name}`),
    );

/** For each action in turn, the events that it publishes. */
function events(project) {
  return resources(project).flatMap(({ sections, actions }) => {
    const publications = sections
      .flatMap((section) => (section.name === "pub_sub" ? section.body : []))
      .filter((one) => one.block)
      .map((one) => Object.fromEntries(one.given.map((given) => [given.name, given.value])));
    return actions.map((action) =>
      publications
        .filter(
          (one) =>
            one.action?.name === action.name ||
            (one.type?.name === action.type &&
              !atomsOf(one.except).some((other) => other.name === action.name)),
        )
        .map(
          (one) =>
            `${textOf(one.event) ?? action.name} ${showTerm(one.topic).replace(/:\w+/g, "")}`,
        )
        .sort(),
    );
  });
}

/** A text as its words, without the options that a rename writes to keep an old value. */
const withoutPins = (text) =>
  text
    .replace(/^ *publish :[^\n]*event: "\w+"\n(?<=publish_all[^]*)/gm, "")
    .replace(
      /(source|event|action|calculation|except|(source|destination)_attribute\w*)(:? |\()(:\w+\??|"\w+"|\[[^\]]*\])/g,
      "",
    )
    .replace(/(manage_relationship\(:\w+), :\w+/g, "$1")
    .replace(/field_names [^]*?(?=argument_names|end\b)/g, "")
    .split(/[^\w?]+/)
    .join(" ");

test.each(sampled(["desk", "lend"], 1))(
  "each name of %s can be renamed, and back, without changing what the app does",
  async (name) => {
    const files = Object.fromEntries(
      Object.entries(conformanceApp(name)).filter(([file]) => !file.startsWith("expected/")),
    );
    const app = openWorkspace(files);
    const { workspace, project } = app;
    const findings = () => app.findings().filter((finding) => !/^(information|hint)/.test(finding));
    const before = {
      findings: findings(),
      model: modelOf(project),
      keys: storedKeys(project),
      events: events(project),
    };
    const count = allSymbols(project).length;
    const { seed } = seeded(1);
    // A name of two words is evidence by itself, so what was offered on the way out is on the way back.
    const newNames = fc.sample(fc.stringMatching(/^zq_[a-y]{3,6}$/), { seed, numRuns: count });

    async function renameTo(symbol, to) {
      const plan = await rename(
        { workspace },
        { project, symbols: [symbol], inFrontEnd: false },
        to,
      );
      for (const [file, edits] of groupBy([...plan.edits, ...plan.probable], (edit) => edit.file))
        workspace.files.open(
          file,
          TextDocument.applyEdits(linesOf(workspace.files.text(file)), edits),
        );
    }

    let renamed = 0;
    const cases = sampled([...newNames.entries()], 20);
    for (const [index, to] of cases) {
      const symbol = allSymbols(project)[index];
      const { name: from, addedBy } = symbol.declared;
      if (addedBy || canonical(symbol) !== symbol) continue;
      const what = `${symbol.kind} ${from} of ${symbol.resource?.name}`;
      await renameTo(symbol, to);
      renamed++;
      const restored = (lines) => lines.map((line) => line.replaceAll(to, from)).sort();
      expect(findings(), what).toEqual(before.findings);
      expect(restored(modelOf(project)), what).toEqual(before.model.toSorted());
      expect([storedKeys(project), events(project)], what).toEqual([before.keys, before.events]);

      // A name that needs a mapping lost it on the way, and is refused without one.
      const back = allSymbols(project).find(
        ({ declared, kind }) => declared.name === to && kind === symbol.kind,
      );
      const isBack = await renameTo(back, from).then(
        () => true,
        (error) => {
          expect([error instanceof RenameRefused, from], what).toEqual([
            true,
            expect.stringMatching(/\?|_\d/),
          ]);
          return false;
        },
      );
      for (const file of workspace.files.openFiles.get()) {
        if (isBack)
          expect(withoutPins(workspace.files.text(file)), what).toBe(
            withoutPins(files[file.slice(ROOT.length + 1)]),
          );
        workspace.files.close(file);
      }
    }
    expect(renamed).toBeGreaterThan(cases.length * (isExhaustive ? 0.5 : 0.25));
  },
);
