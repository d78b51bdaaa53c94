import type { Rule } from "../rule";

export const unusableManifest: Rule = {
  code: "unusable-manifest",
  severity: "warning",
  documentation: `The dump from \`mix ash.manifest.dump\` is malformed, or has a major \`schema_version\` that
Ash Lens does not read. It is ignored, and everything else carries on from the source alone.`,
  example: {
    files: { "ash_manifest.json": `{ "schema_version": "2.0.0", "resources": [] }\n` },
    remedy: "Run **Ash Lens: Refresh Manifest Dump**, delete the file, or update Ash Lens.",
  },

  project(project) {
    const problem = project.dump()?.problem;
    if (!problem) return [];
    const advice = "Write it again with `mix ash.manifest.dump`, or delete it.";
    return [
      { at: problem.at, message: `This manifest dump is ignored: ${problem.message}. ${advice}` },
    ];
  },
};
