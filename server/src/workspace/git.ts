import { execFile } from "node:child_process";
import { withPlainDrive } from "../../../shared/src/paths";
import type { Revision } from "../../../shared/src/protocol";

/** Git is missing, or does not know the folder or the revision. */
export class RevisionError extends Error {}

/**
 * Git sets these variables for a hook. They name the hook's repository, and would override the folder
 * that git is run in.
 */
const REPOSITORY_VARIABLE =
  /^GIT_(DIR|WORK_TREE|IMPLICIT_WORK_TREE|COMMON_DIR|INDEX_FILE|PREFIX|NAMESPACE|OBJECT_DIRECTORY|ALTERNATE_OBJECT_DIRECTORIES|QUARANTINE_PATH|GRAFT_FILE|SHALLOW_FILE)$/;

/** Runs git in one working tree. */
export class Repository {
  private constructor(
    /** The real path of the working tree's root. */
    readonly top: string,
    private readonly env: NodeJS.ProcessEnv,
  ) {}

  static async around(folder: string): Promise<Repository> {
    const find = async (env: NodeJS.ProcessEnv) => {
      const failure = `${folder} is not in a git repository that can be read.`;
      const top = await new Repository(folder, env).text(["rev-parse", "--show-toplevel"], failure);
      return new Repository(withPlainDrive(top), env);
    };
    const own = Object.entries(process.env).filter(([name]) => !REPOSITORY_VARIABLE.test(name));
    // A working tree without a `.git` of its own is found only through the variables.
    return find(Object.fromEntries(own)).catch((error: unknown) => {
      if (process.env.GIT_WORK_TREE) return find(process.env);
      throw error;
    });
  }

  /** If git fails, the error's message is `failure`, followed by git's own reason. */
  run(args: string[], failure: string, input = ""): Promise<Buffer> {
    const options = {
      cwd: this.top,
      env: this.env,
      encoding: "buffer",
      maxBuffer: 2 ** 30,
    } as const;
    // A repository's own config could name a program to run as its monitor.
    const safeArgs = ["-c", "core.fsmonitor=false", ...args];
    return new Promise((resolve, reject) => {
      const child = execFile("git", safeArgs, options, (error, output, complaint) => {
        if (!error) return resolve(output);
        const reason = complaint.toString().trim();
        const message = reason ? `${failure} Git says:\n${reason}` : failure;
        reject(new RevisionError(error.code === "ENOENT" ? "Git was not found on PATH." : message));
      });
      child.stdin?.on("error", () => undefined).end(input);
    });
  }

  async text(args: string[], failure: string): Promise<string> {
    return (await this.run(args, failure)).toString().replace(/\r?\n$/, "");
  }

  /** The id of the commit that a revision names. `BRANCH...HEAD` names the merge base, as in `git diff`. */
  async commitOf(revision: string): Promise<string> {
    const resolve = (name: string) =>
      this.text(
        ["rev-parse", "--verify", "--quiet", "--end-of-options", `${name}^{commit}`],
        `Git knows no revision ${name}.${name.includes("..") ? " For the merge base, write three dots, as in main...HEAD." : ""}`,
      );
    const [, branch, other] = /^(.+)\.\.\.(.*)$/.exec(revision) ?? [];
    if (branch === undefined) return resolve(revision);
    const [base, head] = [await resolve(branch), await resolve("HEAD")];
    if (other && (await resolve(other)) !== head)
      throw new RevisionError(
        `The comparison is with the files on disk, so check out ${other} first, or write ${branch}...HEAD.`,
      );
    return this.text(
      ["merge-base", base, head],
      `${branch} and HEAD have no commit in common. In a shallow clone, fetch the history first: git fetch --unshallow, or fetch-depth: 0 in GitHub Actions.`,
    );
  }

  /** The contents of objects, by their ids. */
  async contents(ids: string[]): Promise<Buffer[]> {
    const failure = `Git could not read the history of ${this.top}.`;
    const output = await this.run(
      ["cat-file", "--batch"],
      failure,
      ids.map((id) => `${id}\n`).join(""),
    );
    let start = 0;
    // Each answer is a line that ends in the object's size, and then its bytes.
    return ids.map((id) => {
      const body = output.indexOf("\n", start) + 1;
      const size = Number(output.toString("latin1", start, body).split(" ")[2]);
      if (Number.isNaN(size)) throw new RevisionError(`${failure} It lacks the object ${id}.`);
      start = body + size + 1;
      return output.subarray(body, body + size);
    });
  }
}

const KINDS = { heads: "branch", remotes: "remote branch", tags: "tag" } as const;

/** The branches and tags of a folder's repository, newest first. A folder outside a repository has none. */
export async function revisionsAround(folder: string): Promise<Revision[]> {
  const format = "--format=%(refname)%00%(refname:short)%00%(symref)%00%(subject)";
  const listing = await Repository.around(folder)
    .then((repository) => repository.text(["for-each-ref", "--sort=-creatordate", format], ""))
    .catch(() => "");
  const refs = listing.split("\n").map((line) => line.split("\0"));
  return Object.entries(KINDS).flatMap(([namespace, kind]) =>
    refs
      .filter(([ref, , standsFor]) => ref?.startsWith(`refs/${namespace}/`) && !standsFor)
      .map(([, name = "", , subject = ""]) => ({ name, kind, subject })),
  );
}
