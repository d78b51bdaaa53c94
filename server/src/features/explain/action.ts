import { isPresent } from "../../../../shared/src/collections";
import { booleanOf } from "../../../../shared/src/elixir/term";
import { modelled } from "../../../../shared/src/extensions";
import { inputsOf, needsValue } from "../../../../shared/src/introspection/actions";
import type { Action, Resource, Typed } from "../../../../shared/src/model/model";
import { optionOf } from "../../../../shared/src/model/options";
import type { Project } from "../../../../shared/src/model/project";
import { typeSource } from "../../../../shared/src/model/type-ref";
import { accessOf } from "../../../../shared/src/policies/access";
import { isRequired } from "../ash-summary";
import { explainAccess } from "./access";
import { atomicityOf } from "./atomicity";
import { entryPointsOf } from "./entry-points";
import type { ActionExplanation, ExplainedInput, Note } from "./explanation";
import { headingFor } from "./heading";
import { notifiersOf, publicationsFor } from "./notifications";
import { termSource } from "./source-text";
import { explainSteps } from "./steps";

function explainInputs(project: Project, resource: Resource, action: Action): ExplainedInput[] {
  const input = (declared: Typed, kind: ExplainedInput["kind"], required: boolean) => ({
    name: declared.name,
    kind,
    type: typeSource(declared.type),
    required,
    // An update keeps the value of an attribute that is not sent, so the default does not apply.
    default:
      declared.default && (kind !== "attribute" || action.type === "create")
        ? termSource(project, declared.default)
        : undefined,
    at: declared.nameAt,
  });
  return [
    ...inputsOf(resource, action).map((one) =>
      input(one.declared, one.source, isRequired(action, one)),
    ),
    ...action.arguments
      .filter((one) => !one.public)
      .map((one) => input(one, "private argument", needsValue(one))),
  ];
}

function traitsOf(action: Action): string[] {
  return [
    action.primary && "primary",
    !action.public && "private",
    action.get && "reads one record",
    action.soft && "soft",
    booleanOf(optionOf(action, "upsert?")) && "upsert",
    action.pagination && !action.get && "paginated",
    action.returns && `returns \`${typeSource(action.returns)}\``,
    action.addedBy && `added by ${action.addedBy}`,
  ].filter(isPresent);
}

/** The transformers of these extensions add changes that the model does not hold. */
const ADDS_STEPS = /^(AshPaperTrail|AshCloak|AshAuthentication)\b/;

function unlistedSteps(resource: Resource, action: Action): Note[] {
  const writes = action.type !== "read" && action.type !== "action";
  return modelled(resource.extensions)
    .filter(
      ({ module }) => ADDS_STEPS.test(module) && (writes || action.cause?.kind === "extension"),
    )
    .map(({ module }) => ({ text: `${module} may add steps of its own.`, at: resource.useAt }));
}

export function explainAction(
  project: Project,
  resource: Resource,
  action: Action,
): ActionExplanation {
  const access = explainAccess(accessOf(project, { resource, action }));
  const heading = headingFor(action, resource);
  return {
    kind: "action",
    ...heading,
    doubts: [...heading.doubts, ...unlistedSteps(resource, action)],
    resource: resource.name,
    type: action.type,
    traits: traitsOf(action),
    inputs: explainInputs(project, resource, action),
    steps: explainSteps(project, resource, action),
    atomicity: atomicityOf(project, resource, action),
    access,
    publications: publicationsFor(resource, action),
    notifiers: notifiersOf(project, resource, action),
    entryPoints: entryPointsOf(project, resource, action, access.sentence),
  };
}
