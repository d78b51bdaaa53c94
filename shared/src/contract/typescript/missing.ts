import { asUnknown, gapIn } from "../../elixir/term";
import type { Project } from "../../model/project";
import { publicationsOf } from "../../model/publications";
import { routerName, routerOf } from "../../model/typescript/router";
import { typedControllerOf } from "../../model/typescript/typed-controller";
import { listedChannels, listedControllers, listingOf } from "../../model/typescript/typed-modules";
import { unreadIn, type Missing } from "../unread";
import { channelContract } from "./channels";
import { mountGaps } from "./routes";

const notFound = (what: string): Missing[] => [{ message: `The ${what} was not found.` }];

function ofChannel(project: Project, name: string): Missing[] {
  const contract = channelContract(project, name);
  if (!contract) return notFound(`typed channel ${name}`);
  const unseen = contract.events
    .filter(
      ({ subscription, publication }) =>
        !publication && !publicationsOf(project, subscription.resource).isWhole,
    )
    .map(({ subscription }) => ({
      message: `The publication of \`${subscription.name}\` in ${subscription.resource} was not found.`,
      at: subscription.nameAt,
    }));
  return [...contract.channel.gaps.map((gap) => unreadIn(name, gap)), ...unseen];
}

function ofController(project: Project, name: string): Missing[] {
  const [controller, router] = [typedControllerOf(project, name), routerName(project)];
  if (!controller) return project.module(name) ? [] : notFound(`typed controller ${name}`);
  if (router !== undefined && !routerOf(project)) return notFound(`router ${router}`);
  return [
    ...controller.gaps.map((gap) => unreadIn(name, gap)),
    ...mountGaps(project, controller).map((gap) => unreadIn("the router", gap)),
  ];
}

/** The unreadable parts of the typed channels and controllers that are listed for codegen. */
export function missingTypedModules(project: Project): Missing[] {
  const lists = (["typed_channels", "typed_controllers"] as const).flatMap((key) => {
    const gap = gapIn(listingOf(project, key));
    return gap ? unreadIn(`\`${key}\``, asUnknown(gap)) : [];
  });
  return [
    ...lists,
    ...listedChannels(project).flatMap((name) => ofChannel(project, name)),
    ...listedControllers(project).flatMap((name) => ofController(project, name)),
  ];
}
