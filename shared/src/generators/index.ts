import type { Side } from "../model/sides";
import type { Generator } from "./generator";
import { kotlinGenerator } from "./kotlin/index";
import { typescriptGenerator } from "./typescript/index";

export const GENERATORS: Record<Side, Generator> = {
  typescript: typescriptGenerator,
  kotlin: kotlinGenerator,
};
