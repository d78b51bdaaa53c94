import { unique } from "../../collections";
import { itemsOf, keyword, moduleOf, type Term } from "../../elixir/term";
import { queryFor, stableQuery } from "../../memo";
import type { Project } from "../project";
import { routerOf } from "./router";
import { typedChannelOf } from "./typed-channel";
import { typedControllerOf } from "./typed-controller";

export type TypedListing = "typed_channels" | "typed_controllers";

export function listingOf(project: Project, key: TypedListing): Term | undefined {
  return project.supports("manifestSettings")
    ? keyword(project.manifestModule()?.options, key)
    : project.setting("ash_typescript", key);
}

const listed = (key: TypedListing) =>
  queryFor(
    (project: Project) =>
      unique(itemsOf(listingOf(project, key)).flatMap((item) => moduleOf(item) ?? [])).sort(),
    stableQuery,
  );

/** The typed channels and controllers that the config or the manifest module lists for codegen. */
export const listedChannels = listed("typed_channels");
export const listedControllers = listed("typed_controllers");

/** Every typed channel and controller of the project, listed or not, and the router if there is a controller. */
export const typedModuleNames = queryFor((project: Project) => {
  const all = project.index.typedModuleFiles().flatMap((file) => project.index.modulesIn(file));
  const channels = all.filter((name) => typedChannelOf(project, name));
  const controllers = all.filter((name) => typedControllerOf(project, name));
  const router = controllers.length > 0 ? routerOf(project) : undefined;
  return unique([...channels, ...controllers, ...(router ? [router.name] : [])]);
}, stableQuery);
