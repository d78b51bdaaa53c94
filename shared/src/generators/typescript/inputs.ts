import { groupBy, isPresent } from "../../collections";
import { activeEndpoints, inputForm, inputsOf, type Endpoint } from "../../introspection/actions";
import type { Exposure, Typed } from "../../model/model";
import type { Project } from "../../model/project";
import { zodSchemaName } from "../../naming/typescript-exports";
import { keptWhileMoved } from "../moved";
import { movedMember, type Chunk } from "./chunk";
import { filled, typeShell, type Shell } from "./shells";
import { identifier, orNull, type Property } from "./syntax";
import { inputType } from "./types";
import { Writer } from "./writer";
import { zodShell, ZodWriter } from "./zod";

/** An argument or accepted attribute, as the client of one action has it. */
interface ClientInput extends Typed {
  key: string;
  optional: boolean;
  nullable: boolean;
}

export function clientInputs(w: Writer, { resource, action }: Endpoint): ClientInput[] {
  const argumentsTakeNull = w.project.supports("nullableArguments");
  return inputsOf(resource, action).map((input) => {
    const { name, nameAt, at, description, type, allowNil } = input.declared;
    const form = inputForm(action, input);
    const nullable = argumentsTakeNull ? form.nullable : input.source === "attribute" && allowNil;
    const key = w.names.input(resource, action, input);
    return {
      name,
      nameAt,
      at,
      description,
      type,
      allowNil,
      key,
      optional: form.optional,
      nullable,
    };
  });
}

export function inputProperty(w: Writer, input: ClientInput): Property {
  const type = orNull(inputType(w, input.type), input.nullable);
  return w.documented(input, input.key, type, input.optional);
}

interface Shells {
  type: Shell;
  zod: Shell | undefined;
}

function shellsOf(w: Writer, rpc: Exposure): Shells {
  const schema = zodSchemaName(w.project, rpc.name);
  return {
    type: typeShell(w.nameOfRpc(rpc, "Input")),
    zod: schema ? zodShell(identifier(schema)) : undefined,
  };
}

export interface InputChunks {
  type: Chunk;
  zod: Chunk | undefined;
}

/**
 * The input type and Zod schema of each RPC action of a resource that has inputs, by its index.
 * They are put together from members, so that an edit writes one member of each again.
 */
export function inputChunks(project: Project): (resource: string) => Map<number, InputChunks> {
  const kept = keptWhileMoved(
    (name) => {
      const w = new Writer(project);
      return activeEndpoints(project, "typescript", name).flatMap((endpoint, owner) => {
        const inputs = clientInputs(w, endpoint);
        if (inputs.length === 0) return [];
        const shells = shellsOf(w, endpoint.rpc);
        return inputs.map((input) => ({ owner, shells, input }));
      });
    },
    ({ shells, input }) => {
      const w = new Writer(project);
      const type = w.member(shells.type.depth, inputProperty(w, input));
      const zod = w.settings.zod && new ZodWriter(w, w.settings.zod.suffix);
      return {
        type,
        zod:
          zod && shells.zod && w.member(shells.zod.depth, zod.field(input, input.key, input), ","),
      };
    },
  );

  return (name) => {
    const w = new Writer(project);
    const endpoints = activeEndpoints(project, "typescript", name);
    const chunks = new Map<number, InputChunks>();
    for (const [owner, inputs] of groupBy(kept(name), ({ piece }) => piece.owner)) {
      const [rpc, shells] = [endpoints[owner]?.rpc, inputs[0]?.piece.shells];
      if (!rpc || !shells) continue;
      const types = w
        .ordered(inputs, ({ piece }) => piece.input.name)
        .map(({ written, moves }) => movedMember(written.type, moves));
      const schemas = inputs
        .map(({ written, moves }) => written.zod && movedMember(written.zod, moves))
        .filter(isPresent);
      chunks.set(owner, {
        type: filled(shells.type, types, rpc),
        zod: shells.zod && filled(shells.zod, schemas, rpc),
      });
    }
    return chunks;
  };
}
