/** This hint has no check of its own, since it needs a search of every file. Only the editor shows it. */
export const UNUSED_DECLARATION = {
  code: "unused-declaration",
  documentation: `Nothing in the project uses an action, a \`define\` or an RPC action, so the editor fades its
name. Another client or application may still use it. \`check\` does not report this.`,
};
