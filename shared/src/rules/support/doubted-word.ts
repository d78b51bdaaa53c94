import type { Project } from "../../model/project";
import { code } from "./wording";

/** Ends the message about a word that the project's version of a package may have after all. */
export function howToMakeSure(project: Project, app: string): string {
  return project.packages.isFromGit(app)
    ? ` ${app} comes from git and may have it: compile to make sure.`
    : ` No known version of ${app} has it: run ${code("mix deps.get")} to check it against yours.`;
}
