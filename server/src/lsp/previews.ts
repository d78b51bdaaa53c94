import { GENERATORS } from "../../../shared/src/generators";
import { previewable } from "../features/lenses";
import { commentIn, preparePreview, preview, previewDefinition } from "../features/preview";
import { GeneratorFault } from "../own-generators/checked";
import type { OwnGenerators } from "../own-generators/registry";
import { Cancelled } from "../script-checker/script-checker";
import { logFailure, onCustom, type Session } from "./session";

export function servePreviews(session: Session, own: OwnGenerators): void {
  const { workspace, uris } = session;
  const ownLanguage = (language: string) => own.languages.find(({ id }) => id === language);
  onCustom(session, "ashLens/preview", async (params, { signal }) => {
    const request = { file: uris.pathOf(params.uri) ?? "", ...params };
    const language = ownLanguage(params.language);
    try {
      if (language) return await language.host.run("preview", request, signal);
      await preparePreview(workspace, request, signal);
      return preview(workspace, request);
    } catch (error) {
      if (error instanceof Cancelled) throw error;
      // Without an answer the pane would go on showing its old text.
      logFailure(session, "The preview", error);
      const lines =
        error instanceof GeneratorFault
          ? ["The preview failed.", error.message]
          : ["The preview failed. The log has the details."];
      return { text: `${commentIn(language ?? {})(lines).text}\n`, highlights: [] };
    }
  });
  onCustom(session, "ashLens/languages", () =>
    [...GENERATORS, ...own.languages].map(({ id, name }) => ({ id, name })),
  );
  onCustom(session, "ashLens/previewLanguages", ({ uri }) => {
    const [first] = previewable(workspace, uris.pathOf(uri) ?? "");
    return first && [...first.languages, ...own.languages].map(({ id }) => id);
  });
  onCustom(session, "ashLens/previewDefinition", async (params, { signal }) => {
    const request = { ...params, file: uris.pathOf(params.uri) ?? "" };
    const host = ownLanguage(params.language)?.host;
    const target = host
      ? await host.run("definition", request, signal)
      : previewDefinition(workspace, request, params.inPreview);
    return target && uris.locationOf(target);
  });
}
