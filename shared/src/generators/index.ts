import type { PreviewedGenerator } from "./generator";
import { kotlinGenerator } from "./kotlin/index";
import { swiftGenerator } from "./swift/index";
import { typescriptGenerator } from "./typescript/index";

/** The built-in languages. */
export const GENERATORS: PreviewedGenerator[] = [
  typescriptGenerator,
  kotlinGenerator,
  swiftGenerator,
];

export const generatorFor = (language: string) => GENERATORS.find(({ id }) => id === language);
