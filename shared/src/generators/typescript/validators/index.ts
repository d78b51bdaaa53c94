import {
  keyedAttributes,
  needsValue,
  type Declared,
  type Keyed,
  type Resource,
  type TypeRef,
  type Validator,
} from "../../../api/index";
import { constDeclaration, docOf, identifier, stringLiteral } from "../syntax";
import type { Writer } from "../writer";
import { SchemaDescriber, type Presence } from "./describe";
import type { Schema } from "./schema";
import { valibot } from "./valibot";
import { zod } from "./zod";

const SPELLINGS = { zod, valibot };

export function validatorImport({ library, from }: Validator): string {
  return `import ${SPELLINGS[library].imported} from ${stringLiteral(from)};`;
}

/** Declares the schemas of one validation library. */
export class SchemaWriter {
  constructor(
    private readonly w: Writer,
    private readonly validator: Validator,
  ) {}

  #declare(given: string, origin: Declared, schema: Schema): void {
    const name = identifier(given);
    const code = SPELLINGS[this.validator.library].codeOf(this.w, schema);
    this.w.declare(name, "value", origin, constDeclaration(name, docOf(code)));
  }

  writeType(alias: string, origin: Declared, type: TypeRef): void {
    const schema = new SchemaDescriber(this.w, this.validator).type(type);
    this.#declare(alias + this.validator.suffix, origin, schema);
  }

  writeInputs(name: string, origin: Declared, inputs: (Keyed & Presence)[], owner?: string): void {
    const describer = new SchemaDescriber(this.w, this.validator, owner);
    const members = inputs.map((input) => describer.field(input, input));
    this.#declare(name, origin, { kind: "object", members, isExpanded: true });
  }

  writeResource(resource: Resource): void {
    const { names } = this.w;
    const inputs = keyedAttributes(names, resource).map(({ key, declared }) => ({
      key,
      declared,
      nullable: declared.allowNil,
      optional: !needsValue(declared),
    }));
    const name = names.resourceType(resource) + this.validator.suffix;
    this.writeInputs(name, resource, inputs, resource.name);
  }
}
