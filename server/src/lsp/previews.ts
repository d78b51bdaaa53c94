import { previewable } from "../features/lenses";
import { preparePreview, preview, previewDefinition } from "../features/preview";
import { Cancelled } from "../script-checker/script-checker";
import { logFailure, onCustom, type Session } from "./session";

export function servePreviews(session: Session): void {
  const { workspace, uris } = session;
  onCustom(session, "ashLens/preview", async (params, { signal }) => {
    const request = { file: uris.pathOf(params.uri) ?? "", ...params };
    try {
      await preparePreview(workspace, request, signal);
      return preview(workspace, request);
    } catch (error) {
      if (error instanceof Cancelled) throw error;
      // Without an answer the pane would go on showing its old text.
      logFailure(session, "The preview", error);
      return { text: "// The preview failed. The log has the details.\n", highlights: [] };
    }
  });
  onCustom(
    session,
    "ashLens/previewLanguages",
    ({ uri }) => previewable(workspace, uris.pathOf(uri) ?? "")[0]?.languages,
  );
  onCustom(session, "ashLens/previewDefinition", (params) => {
    const file = uris.pathOf(params.uri);
    const target = file && previewDefinition(workspace, { ...params, file }, params.inPreview);
    return target ? uris.locationOf(target) : undefined;
  });
}
