import { byName } from "../../../../shared/src/collections";
import type { Action, Resource } from "../../../../shared/src/model/model";
import type { Project } from "../../../../shared/src/model/project";
import { accessOf } from "../../../../shared/src/policies/access";
import { explainAction } from "./action";
import type { Explanation } from "./explanation";
import { shortMarkdown } from "./markdown";
import { explainDomain, explainField, explainResource } from "./modules";
import { explainSteps } from "./steps";

export type * from "./explanation";
export { explanationLines, explanationMarkdown, type Line } from "./markdown";

/** A domain or resource by its module, or one action or field of a resource. */
export interface ExplainedTopic {
  module: string;
  action?: string | undefined;
  field?: string | undefined;
}

/** Returns `undefined` if the project does not declare the topic. */
export function explain(project: Project, topic: ExplainedTopic): Explanation | undefined {
  const resource = project.resource(topic.module);
  if (topic.action !== undefined) {
    const action = byName(resource?.actions, topic.action);
    return resource && action && explainAction(project, resource, action);
  }
  if (topic.field !== undefined) {
    const field = byName(resource?.fields, topic.field);
    return resource && field && explainField(project, resource, field);
  }
  if (resource) return explainResource(project, resource);
  const domain = project.domain(topic.module);
  return domain && explainDomain(project, domain);
}

/** An action's steps and who may run it, as Markdown for hover. */
export function actionInShort(project: Project, resource: Resource, action: Action): string {
  const { sentence } = accessOf(project, { resource, action });
  return shortMarkdown(explainSteps(project, resource, action), sentence);
}
