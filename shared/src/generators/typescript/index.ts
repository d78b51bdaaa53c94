import {
  activeChannels,
  activeRoutes,
  describeVersion,
  discovery,
  formatterDoubt,
  isPresent,
  plain,
  publicationsOf,
  routerName,
  typedModuleNames,
  unique,
  whyTooOld,
  type PreviewedGenerator,
} from "../../api/index";
import { declarationsIn, withValidators } from "./chunk";
import { exportsIn } from "./exported-names";
import { chunksOf } from "./chunks";
import { describe } from "./describe";
import { assembleClient } from "./files";
import { settingsOf } from "./settings";

export const typescriptGenerator: PreviewedGenerator = {
  id: "typescript",
  name: "TypeScript",
  sides: ["typescript"],
  note: (project) =>
    [
      `For ${describeVersion(project.version())}.`,
      whyTooOld(project, "typescript"),
      formatterDoubt(project, "typescript"),
    ]
      .filter(isPresent)
      .join(" "),
  baseFolder: (project) => settingsOf(project).place.base,
  writesWithoutActions: (project) =>
    activeRoutes(project).length + activeChannels(project).length > 0,
  generate: assembleClient,
  describe,

  declarationsOf(project, name) {
    const { isDeclared, mentioned } = discovery(project);
    const chunks = chunksOf(project);
    const payloads =
      publicationsOf(project, name).all.length > 0
        ? chunks.payloads().filter(({ event }) => event.subscription.resource === name)
        : [];
    if (!isDeclared(name) && !mentioned.typescript().includes(name))
      return declarationsIn(payloads);
    const embedded = project.resource(name)?.embedded
      ? [chunks.inputSchema(name), ...Object.values(chunks.validators(name)).filter(isPresent)]
      : [];
    return declarationsIn([
      chunks.schema(name),
      ...embedded,
      ...withValidators(chunks.actions(name)),
      ...payloads,
      chunks.filter(name),
      chunks.attributesOnly(name),
    ]);
  },

  actionsOf(project, domain) {
    const resources = unique(
      project.domain(domain)?.exposed.typescript.map(({ name }) => name) ?? [],
    );
    const actions = resources
      .flatMap(chunksOf(project).actions)
      .filter(({ rpc }) => rpc.domain === domain);
    return declarationsIn(withValidators(actions));
  },

  ownModule(project, module) {
    if (!typedModuleNames(project).includes(module)) return undefined;
    const chunks = chunksOf(project);
    const channel = activeChannels(project).find((one) => one.channel.name === module);
    const payloads = chunks
      .payloads()
      .filter(({ event }) => channel?.events.some((one) => one.payloadName === event.payloadName));
    const routes = chunks
      .routes()
      .filter(({ route }) => route.owner === module || module === routerName(project));
    const parts = declarationsIn([
      ...payloads,
      ...(channel ? [chunks.channelTypes(module), chunks.channelFunctions(module)] : []),
      ...withValidators(routes),
    ]);
    const where = project.supports("manifestSettings") ? "the manifest module" : "config";
    const absence = `// The client has nothing of ${module}. It needs a route or an event, and ${where} has to\n// list it in \`typed_controllers\` or \`typed_channels\`.`;
    return parts.length > 0 ? parts : [plain(absence)];
  },

  exportsIn,
};
