import { encloses, type Span } from "../../elixir/span";
import type { DslModule } from "../../model/model";
import { SIDES } from "../../sides/index";
import type { Project } from "../../model/project";

/** These sections name an action without running it. */
const DESCRIBING = /^(policies|field_policies|pub_sub)$/;

/** Whether an action's name at some place in a module's DSL only describes it, as in a policy's `action(:renew)`. */
export function onlyDescribes(project: Project, module: DslModule | undefined, at: Span): boolean {
  const resource = module && project.resource(module.name);
  const ofClients = SIDES.flatMap((side) => resource?.clients[side].at ?? []);
  const sections = (module?.sections ?? []).filter(({ name }) => DESCRIBING.test(name));
  return [...sections.map((section) => section.at), ...ofClients].some((one) => encloses(one, at));
}
