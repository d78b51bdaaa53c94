import type { GeneratedClient, Generator } from "../../../shared/src/generators/generator";
import { SIDES } from "../../../shared/src/sides";
import { defineSide } from "../../../shared/src/sides/define";
import type { Previewable } from "../features/preview";
import { messageOf, stackOf } from "../thrown";

type Loose<T> = Partial<Record<keyof T, unknown>> | null | undefined;

/** A fault in a user's generator. Its message is complete, so no stack is printed with it. */
export class GeneratorFault extends Error {}

function isClient(result: unknown): result is GeneratedClient {
  const files = (result as Loose<GeneratedClient>)?.files;
  const isFile = (file: Loose<GeneratedClient["files"][number]>) =>
    typeof file?.path === "string" && typeof file.text === "string";
  return Array.isArray(files) && files.every(isFile);
}

/** Checks that a module's export is a generator, registers its side, and checks each result of `generate`. */
export function checkedGenerator(exported: unknown, label: string): Previewable {
  if (typeof (exported as Loose<Generator>)?.generate !== "function")
    throw new GeneratorFault(
      `${label} is not a generator: what it exports has no \`generate\` function.`,
    );
  const generator = exported as Previewable;
  // A generator written for an earlier release may use `side` and `sides` for values of its own.
  const side = typeof generator.side === "object" ? generator.side : undefined;
  const sides = Array.isArray(generator.sides) ? generator.sides : undefined;
  try {
    if (side) defineSide(side);
  } catch (error) {
    throw new GeneratorFault(`${label}: ${messageOf(error)}`);
  }
  const unknownSide = sides?.find((one) => !SIDES.includes(one));
  if (unknownSide)
    throw new GeneratorFault(`The \`sides\` of ${label} name ${unknownSide}, which is not a side.`);

  const generate: Generator["generate"] = (project, place) => {
    let result: unknown;
    try {
      result = generator.generate(project, place);
    } catch (error) {
      throw new GeneratorFault(`${label} failed: ${stackOf(error)}`);
    }
    if (!isClient(result))
      throw new GeneratorFault(
        `The \`generate\` of ${label} must return { files: [{ path, text }] }.`,
      );
    const files = result.files.map((file) => ({
      ...file,
      marks: Array.isArray(file.marks) ? file.marks : [],
    }));
    return { ...result, files };
  };
  const checked = { generate, side, sides };
  // The generator may be an instance of a class, whose methods need their own `this`.
  return new Proxy({} as Previewable, {
    get(_, key) {
      const value: unknown = Reflect.get(Object.hasOwn(checked, key) ? checked : generator, key);
      return typeof value === "function" ? (value.bind(generator) as unknown) : value;
    },
  });
}
