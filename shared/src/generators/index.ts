import type { Side } from "../sides/index";
import type { PreviewedGenerator } from "./generator";
import { kotlinGenerator } from "./kotlin/index";
import { typescriptGenerator } from "./typescript/index";

export const GENERATORS: Record<Side, PreviewedGenerator> = {
  typescript: typescriptGenerator,
  kotlin: kotlinGenerator,
};
