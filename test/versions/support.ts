import { CAPABILITIES } from "../../shared/src/sides/typescript/capabilities";

const PREVIOUS = {
  "0.4": "0.3.3",
  "0.10": "0.9.1",
  "0.11": "0.10.2",
  "0.16": "0.15.3",
  "0.17": "0.16.0",
  "0.17.2": "0.17.1",
  "0.18": "0.17.3",
  "0.18.2": "0.18.1",
  "0.18.4": "0.18.3",
  "0.19": "0.18.4",
  "0.19.2": "0.19.1",
  "0.19.3": "0.19.2",
  "0.19.4": "0.19.3",
  "0.20": "0.19.4",
};

/** The last version without a capability, and the first with it. */
export function around(capability) {
  const { since } = CAPABILITIES[capability];
  return [PREVIOUS[since], since.split(".").length > 2 ? since : `${since}.0`];
}

export const attributes = (...lines) =>
  `attributes do\n  uuid_primary_key :id\n${lines.map((line) => `  attribute ${line}, public?: true\n`).join("")}end\n\n`;

export const typeFile = (name, body) => ({
  [`lib/${name.toLowerCase()}.ex`]: `defmodule App.${name} do\n${body.replace(/^(?=.)/gm, "  ")}\nend\n`,
});

export const scalarType = (more) =>
  typeFile("Color", `use Ash.Type\n\ndef storage_type(_), do: :string\n${more}`);

export const manifestWith = (entries) => ({
  "lib/manifest.ex": `defmodule App.Manifest do\n  use AshTypescript.Manifest, otp_app: :app\n\n  custom_types do\n${entries.replace(/^/gm, "    ")}\n  end\nend\n`,
});
