// ESLint's own checks for cycles pass over imports of types, which tie files together just as much.
module.exports = {
  forbidden: [{ name: "no-cycles", severity: "error", from: {}, to: { circular: true } }],
  options: {
    tsPreCompilationDeps: true,
    includeOnly: "^(shared|server|client)/src/",
    exclude: "\\.test\\.ts$",
  },
};
