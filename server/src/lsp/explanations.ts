import { withPlaces } from "../../../shared/src/diagram";
import type { Location, Topic } from "../../../shared/src/protocol";
import { diagramOf } from "../features/diagram";
import { explanationPane, followedTopic, topicsIn } from "../features/explain/pane";
import { startOf } from "../features/places";
import { onCustom, type Session } from "./session";

/** Serves the explanation pane, the diagram, and the lenses that open them. */
export function serveExplanations(session: Session): void {
  const { workspace, uris } = session;
  const inFile = <T extends { uri: string }>({ uri, ...rest }: T) => ({
    ...rest,
    file: uris.pathOf(uri) ?? "",
  });

  onCustom(session, "ashLens/topics", ({ uri }) =>
    topicsIn(workspace, uris.pathOf(uri) ?? "").map(({ topic, range }) => ({
      topic: { ...topic, uri },
      range,
    })),
  );
  onCustom(session, "ashLens/topicAt", ({ shown, cursor }): Topic | undefined => {
    const topic = followedTopic(workspace, shown && inFile(shown), inFile(cursor));
    return topic && { uri: uris.uriOf(topic.file), module: topic.module, action: topic.action };
  });
  onCustom(session, "ashLens/explain", (topic) => {
    const { text, links } = explanationPane(workspace, inFile(topic));
    return {
      text,
      links: links.map(({ range, target }) => ({ range, target: uris.locationOf(target) })),
    };
  });
  onCustom(session, "ashLens/diagram", ({ uri, module }) => {
    const project = workspace.projectOf(uris.pathOf(uri) ?? "");
    const graph = project && diagramOf(project, module);
    if (!graph) return undefined;
    const places: Location[] = [];
    const diagram = withPlaces(
      graph,
      (at) => places.push(uris.locationOf(startOf(workspace, at))) - 1,
    );
    return { diagram, places };
  });
}
