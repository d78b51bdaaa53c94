// Runs `vsce package` with the output name ash-lens.vsix, and with --publish sends that to the marketplace.
import { createVSIX, publishVSIX } from "@vscode/vsce";
import { publicRepository } from "./marketplace-page.mjs";

const VSIX = "ash-lens.vsix";
const publishes = process.argv.includes("--publish");

if (publishes && !publicRepository()) {
  console.error(
    "The marketplace page needs a public repository. Set `repository` in package.json, or a GitHub or GitLab `origin`.",
  );
  process.exit(1);
}

await createVSIX({ packagePath: VSIX });
if (publishes) await publishVSIX(VSIX);
