/** The tools as an agent sees them. The descriptions are short, because they take up the agent's context. */
import { z } from "zod";
import { KINDS } from "../features/questions/kinds";

const name = z
  .string()
  .describe("Such as Lend.Loan.bring_back, its end (Loan.bring_back), or FILE:LINE:COLUMN");
const page = z.int().min(1).optional().describe("For a reply that says it has more");

const tool = <Shape extends z.ZodRawShape>(description: string, shape: Shape) => ({
  description,
  inputSchema: z.strictObject({ ...shape, page }),
});

export const TOOLS = {
  list: tool(
    "Lists the Ash domains and resources. With `match` or `kind`, finds any declared name.",
    {
      match: z.string().optional().describe("Part of a name, such as Loan. or email"),
      kind: z.enum(KINDS).optional(),
    },
  ),
  describe: tool(
    "Explains a domain, resource, field or action: inputs, steps in order, who may run it, and where it is exposed. It includes what macros, fragments and extensions add.",
    {
      name,
      diagram: z.boolean().optional().describe("Draw a resource or domain in Mermaid instead"),
    },
  ),
  references: tool(
    "Lists the uses of a name in the DSL, Elixir code, templates and the front end.",
    { name },
  ),
  check: tool(
    "Finds mistakes in Ash code as it is on disk, with no compile. Many of them compile without a warning. Call it after each edit.",
    {
      paths: z
        .array(z.string())
        .optional()
        .describe("Files or folders. Default: the whole project"),
      frontEnd: z.boolean().optional().describe("Also check the TypeScript calls, which is slower"),
    },
  ),
  preview: tool("Shows the client code that a resource or domain generates.", {
    name,
    language: z.enum(["typescript", "kotlin", "swift"]).optional(),
  }),
  run: tool(
    "Runs an rpc_action on sample rows in memory, never on a database or server. With `actor`, policies are enforced and traced. Without `request`, returns an example to start from.",
    {
      action: z.string().describe("The rpc_action, such as list_loans"),
      request: z
        .record(z.string(), z.unknown())
        .optional()
        .describe("The rest of the RPC request: fields, input, identity, filter…"),
      actor: z
        .union([z.null(), z.string(), z.record(z.string(), z.unknown())])
        .optional()
        .describe(
          'null for no actor, {"literal": {"role": "admin"}}, or {"record": "Lend.User", "where": {…}}',
        ),
      seed: z
        .string()
        .optional()
        .describe("A seed file in the project, to use in place of the sample rows"),
      reset: z.boolean().optional().describe("First undo what earlier requests changed"),
    },
  ),
  diff: tool(
    "Lists the breaking changes to the API, and the changes to access, since a git revision.",
    {
      against: z
        .string()
        .optional()
        .describe("Default HEAD. main...HEAD is the merge base with main"),
    },
  ),
  plan_rename: tool(
    "Plans the rename of a field, action, argument, rpc_action or code interface function: a diff of the proved edits, probable uses, and warnings. It writes nothing.",
    { name, newName: z.string() },
  ),
};

export type ToolName = keyof typeof TOOLS;
export type Arguments<Name extends ToolName> = z.infer<(typeof TOOLS)[Name]["inputSchema"]>;

export interface ToolReply {
  text: string;
  isError: boolean;
}

/** The interface between the MCP server and the rest of Ash Lens, which is in another bundle. */
export interface ToolAnswerer {
  answer<Name extends ToolName>(
    tool: Name,
    args: Arguments<Name>,
    signal: AbortSignal,
  ): Promise<ToolReply>;
}
