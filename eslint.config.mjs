import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

const TESTS = ["**/*.test.ts", "test/**"];

/** Imports point down these lists, never up. See docs/architecture.md. */
const CORE = [
  "api|generators|rpc|compatibility",
  "rules",
  "rename",
  "editing",
  "references",
  "policies",
  "contract",
  "naming",
  "introspection",
  "model|extensions",
  "dsl",
  "elixir|sides",
];
const SERVER = ["cli", "lsp|mcp|mock", "own-generators", "features", "script-checker", "workspace"];

const SIDE = "Literal[value=/^(typescript|kotlin)$/]";
const ASKS_WHICH_SIDE = [`BinaryExpression > ${SIDE}`, `SwitchCase > ${SIDE}`].map((selector) => ({
  selector,
  message: "Ask the side's descriptor in shared/src/sides/, not which side it is.",
}));

const forbid = (regex, message) => ({ regex, message });
const NO_VSCODE = forbid("^vscode(-languageclient.*)?$", "Only client/ knows VS Code.");
const NO_LSP = forbid("^vscode-languageserver(/.*)?$", "Only server/src/lsp/ knows LSP.");

function layers(root, order, common) {
  return order.flatMap((layer, index) => {
    const above = order.slice(0, index).join("|");
    const upward = above
      ? [forbid(`^(\\.\\./)+(${above})/`, "Imports point down the layers.")]
      : [];
    return layer.split("|").map((folder) => ({
      files: [`${root}/${folder}/**`],
      ignores: TESTS,
      rules: { "no-restricted-imports": ["error", { patterns: [...common(folder), ...upward] }] },
    }));
  });
}

export default defineConfig(
  {
    ignores: [
      "dist",
      "test/conformance/data",
      "test/released/stored",
      "examples/assets/js/ash_*.ts",
    ],
  },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ["**/*.ts"], extends: [tseslint.configs.recommended] },
  {
    files: ["{shared,server,client}/src/**/*.ts", "client/webview/*.ts"],
    ignores: TESTS,
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      "@typescript-eslint/no-confusing-void-expression": "off",
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true }],
      "@typescript-eslint/unbound-method": "off",
      // The VS Code API types its disposables as a class, and takes any object with `dispose`.
      "@typescript-eslint/no-unsafe-class-instance-assignment": "off",
    },
  },
  {
    files: ["{shared,server,client}/src/**/*.ts"],
    ignores: [...TESTS, "**/{typescript,kotlin}/**"],
    rules: { "no-restricted-syntax": ["error", ...ASKS_WHICH_SIDE] },
  },
  {
    files: ["shared/src/*.ts"],
    ignores: TESTS,
    rules: {
      "no-restricted-imports": [
        "error",
        {
          patterns: [
            forbid(
              "^\\./(?!sides/)[\\w-]+/",
              "The files at the top of the core lie below its layers.",
            ),
          ],
        },
      ],
    },
  },
  layers("shared/src", CORE, () => [
    forbid(
      "^node:(?!(path|vm)$)|/(server|client)/src/",
      "The core is pure: no I/O, server or client.",
    ),
    NO_VSCODE,
    NO_LSP,
  ]),
  [
    ["*/*.ts", "\\.\\./"],
    ["*/*/*.ts", "\\.\\./\\.\\./"],
  ].map(([files, outside]) => ({
    files: [`shared/src/generators/${files}`],
    ignores: TESTS,
    rules: {
      "no-restricted-imports": [
        "error",
        {
          patterns: [
            forbid(
              `^${outside}(?!\\.\\./api/index$)|^node:(?!path$)|^vscode`,
              "A language imports only the public API.",
            ),
          ],
        },
      ],
    },
  })),
  layers("server/src", SERVER, (layer) => [
    NO_VSCODE,
    forbid("/client/src/", "The server does not know its client."),
    ...(layer === "lsp" ? [] : [NO_LSP]),
  ]),
  {
    files: ["client/**"],
    ignores: TESTS,
    rules: {
      "no-restricted-imports": [
        "error",
        {
          patterns: [
            forbid(
              "/(server/src/|shared/src/(?!(protocol|diagram)$))",
              "The client imports only protocol.ts and diagram.ts.",
            ),
          ],
        },
      ],
    },
  },
);
