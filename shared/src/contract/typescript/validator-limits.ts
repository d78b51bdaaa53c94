import { unique } from "../../collections";
import type { Scalar } from "../../introspection/shape";
import { shapesWithin } from "../../introspection/traversal";
import type { TypeRef } from "../../model/model";
import type { Project } from "../../model/project";
import { beneath } from "../../naming/typescript/aliases";
import { serverOf, type Limit } from "../limits";
import { validatorsOf, type Validator } from "./validators";

const NO_SECONDS = "It takes only a time that ends with the minutes.";

/** By scalar: a value that the server accepts, and the reason why the generated schema refuses it. */
const REFUSED: Record<Validator["library"], Partial<Record<Scalar, [string, string]>>> = {
  zod: {
    naive_datetime: ["2026-03-02T10:00:00", "It requires a `Z` at the end."],
    duration: ["P1W2D", "It takes no weeks beside other units, and no negative part."],
  },
  valibot: {
    datetime: ["2026-03-02T10:00:00Z", NO_SECONDS],
    naive_datetime: ["2026-03-02T10:00:00", NO_SECONDS],
  },
};

const NO_FRACTION: [string, string] = ["10:00:00.123456", "It takes no fraction of a second."];

/** The scalar whose Valibot schema a scalar gets. Before 0.18, `:utc_datetime` gets that of `:datetime`. */
export function valibotScalar(project: Project, scalar: Scalar): Scalar {
  return project.supports("manifestTypes") ? scalar : beneath(scalar);
}

/** The limit of a scalar whose generated schema refuses a valid value. */
export function validatorLimit(
  project: Project,
  library: Validator["library"],
  scalar: Scalar,
): Limit | undefined {
  const checkedAs = library === "valibot" ? valibotScalar(project, scalar) : scalar;
  const refused =
    scalar === "time_usec" && checkedAs === "time" ? NO_FRACTION : REFUSED[library][checkedAs];
  if (!refused) return undefined;
  const [value, why] = refused;
  const schema = `The ${library === "zod" ? "Zod" : "Valibot"} schema of ${serverOf(project, "typescript")}`;
  return {
    message: `${schema} refuses \`${value}\`, which the server accepts. ${why}`,
    isFatal: false,
  };
}

/** The limits of the project's validation libraries on an input of a type, at any depth. */
export function validatorLimits(project: Project, type: TypeRef): Limit[] {
  const scalars = shapesWithin(project, type).flatMap((shape) =>
    shape.kind === "scalar" ? shape.scalar : [],
  );
  return validatorsOf(project).flatMap(({ library }) =>
    unique(scalars).flatMap((scalar) => validatorLimit(project, library, scalar) ?? []),
  );
}
