import type { PreviewLanguage } from "../../../shared/src/protocol";
import { previewable } from "../features/lenses";
import {
  anticipatePreview,
  preparePreview,
  preview,
  previewDefinition,
  type PreviewRequest,
} from "../features/preview";
import { Cancelled } from "../frontend/front-end";
import { guarded, logFailure, onCustom, type Session } from "./session";

/** Serves the preview panes. */
export class Previews {
  /** The last request of each pane that has asked since the model changed, and so is open. */
  readonly #asked = new Map<PreviewLanguage, PreviewRequest>();

  constructor(private readonly session: Session) {
    const { workspace, uris } = session;
    onCustom(session, "ashLens/preview", async (params, { signal }) => {
      const request = { file: uris.pathOf(params.uri) ?? "", ...params };
      try {
        await preparePreview(workspace, request, signal);
        const shown = preview(workspace, request);
        if (shown) this.#asked.set(request.language, request);
        return shown;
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

  /** Open panes ask again when they hear of a change. Their code is generated while that news travels. */
  anticipate(): void {
    for (const request of this.#asked.values())
      guarded(this.session, "The preview", () =>
        anticipatePreview(this.session.workspace, request),
      );
    this.#asked.clear();
  }
}
