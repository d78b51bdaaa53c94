import { atomOf, moduleOf, unknown, type Unknown } from "../elixir/term";
import { modelled } from "../extensions";
import { bySide, LIBRARIES, type Side } from "../sides/index";
import { useOption, type Dsl } from "./dsl-module";
import type { ExpandedModule } from "./expanded-module";
import type { ClientSection, DslModule, Resource } from "./model";
import { mappingOf, sectionOf } from "./options";
import type { FindEffect } from "./possible-additions";
import { defaultActions, finishAction, readAction } from "./read-actions";
import { FIELD_SECTIONS, readFields, withoutShadowed, type ReadContext } from "./read-fields";
import { ResourceDraft } from "./resource-draft";

/** A resource as its own source gives it. Types that follow from other resources come later. */
export function readResource(
  module: ExpandedModule,
  words: Dsl,
  effectOf: FindEffect,
  settings: Pick<ReadContext, "readType" | "defaultKeyType">,
): Resource {
  const dsl = { ...words.module, gaps: [...words.module.gaps] };
  const option = (name: string) => useOption(words, name);
  const context = { resource: dsl.name, gaps: dsl.gaps, ...settings };
  const dataLayer = moduleOf(option("data_layer"));
  const embedded = atomOf(option("data_layer"))?.name === "embedded";
  const draft = new ResourceDraft(dsl, context, embedded);

  draft.fields = withoutShadowed(
    FIELD_SECTIONS.flatMap((name) =>
      draft
        .section(name)
        .statement.body.flatMap((statement) => readFields(name, statement, context)),
    ),
  );
  const actions = draft.section("actions");
  const written = actions.statement.body.flatMap((statement) => readAction(statement, context));
  const canCount = dataLayer !== undefined && dataLayer !== "Ash.DataLayer.Simple";
  draft.actions = [
    ...defaultActions(actions, written, { embedded, canCount }, context),
    ...written,
  ];

  draft.identities = draft
    .section("identities")
    .nested("identity")
    .flatMap((identity) => {
      const declared = identity.declared();
      return declared ? [{ ...declared, keys: identity.names("keys") }] : [];
    });
  const temporal = sectionOf(dsl, "temporal")?.statement;
  if (temporal) draft.markIncomplete("the `temporal` section may add attributes", temporal.nameAt);

  const extensions = modelled(dsl.extensions);
  for (const extension of extensions) extension.add?.(draft.extendedBy(extension.module));
  dsl.gaps.push(...extensionGaps(dsl, effectOf));

  const implicitAccept = embedded ? ["*"] : [];
  const defaultAccept = actions.term("default_accept")
    ? actions.names("default_accept")
    : implicitAccept;
  const tenancy = draft.section("multitenancy");
  const resource: Resource = {
    embedded,
    ...dsl,
    description: draft.section("resource").string("description") ?? dsl.description,
    domain: moduleOf(option("domain")),
    dataLayer,
    fields: draft.fields,
    actions: draft.actions.map((action) => finishAction(action, draft.fields, defaultAccept)),
    identities: draft.identities,
    multitenancy:
      tenancy.statement.given.length > 0
        ? {
            strategy: tenancy.atom("strategy")?.name ?? "context",
            attribute: tenancy.atom("attribute")?.name,
            global: tenancy.flag("global?", false),
          }
        : undefined,
    clients: bySide((side) => readClientSection(dsl, side, module.syntax.damaged)),
  };
  return extensions.reduce(
    (current, extension) => extension.rewrite?.(current, draft) ?? current,
    resource,
  );
}

function extensionGaps(module: DslModule, effectOf: FindEffect): Unknown[] {
  return module.extensions
    .filter((name) => effectOf(name).kind !== "none")
    .map((name) => ({
      ...unknown(`the extension ${name} may add fields or actions`, module.useAt),
      extension: name,
    }));
}

function readClientSection(dsl: DslModule, side: Side, damaged: boolean): ClientSection {
  const hasExtension = dsl.extensions.includes(LIBRARIES[side].resourceExtension);
  const options = sectionOf(dsl, LIBRARIES[side].section, dsl.gaps);
  const statement = options?.statement;
  // If the section is not found, an unread part of the module may hold it.
  const hiddenIn =
    statement && !damaged ? statement.gaps[0] : dsl.gaps.find((gap) => !gap.extension);
  const mapping = (name: string) => {
    const read = mappingOf(options?.term(name));
    return { ...read, gap: read.gap ?? (hasExtension ? hiddenIn : undefined) };
  };
  return {
    hasExtension,
    at: statement?.at,
    typeName: options?.term("type_name"),
    fieldNames: mapping("field_names"),
    argumentNames: mapping("argument_names"),
  };
}
