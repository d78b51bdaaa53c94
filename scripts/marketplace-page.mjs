// Writes the README as the extension's page. That page cannot show or link to a file by a relative path.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { fileURLToPath } from "node:url";

function gitOrigin() {
  try {
    return execFileSync("git", ["remote", "get-url", "origin"], {
      encoding: "utf8",
      stdio: "pipe",
    });
  } catch {
    return "";
  }
}

const readManifest = () => JSON.parse(fs.readFileSync("package.json", "utf8"));

/** The web address of the manifest's `repository`, or else of git's `origin`, if that is on GitHub or GitLab. */
export function publicRepository() {
  const { repository } = readManifest();
  const address = repository?.url ?? repository ?? gitOrigin();
  const [, host, name] = /(github\.com|gitlab\.com)[:/](.+?)(?:\.git)?\s*$/.exec(address) ?? [];
  return host && `https://${host}/${name}`;
}

/** Code comes first, so that what looks like a link inside it is passed over. */
const CODE_OR_LINK = /```[^]*?```|`[^`\n]*`|(!?)\[([^[\]]*)\]\((?!\w+:|#)([^)\s]+)\)/g;

/** Relative links and pictures lead into `repository`. Without one, a link is plain text and a picture is left out. */
export function marketplacePage(readme, repository) {
  const files = repository?.includes("//gitlab.com/") ? `${repository}/-` : repository;
  return readme
    .replace(CODE_OR_LINK, (whole, bang, text, target) => {
      if (target === undefined) return whole;
      if (!repository) return bang ? "" : text;
      return `${bang}[${text}](${files}/${bang ? "raw" : "blob"}/HEAD/${target})`;
    })
    .replace(/\n{3,}/g, "\n\n");
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  fs.writeFileSync(
    readManifest().vsce.readmePath,
    marketplacePage(fs.readFileSync("README.md", "utf8"), publicRepository()),
  );
