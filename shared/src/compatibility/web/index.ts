/** Compares the APIs that AshJsonApi and AshGraphql serve. */
import type { Project } from "../../model/project";
import type { ApiChange } from "../change";
import { Comparer } from "../comparer";
import { partId, type ApiPart } from "../parts";
import { graphql } from "./graphql";
import { jsonApi } from "./json-api";
import {
  mountedDomains,
  readWebApi,
  type WebApi,
  type WebApiModel,
  type WebApiName,
} from "./web-api";

export const WEB_APIS: Record<WebApiName, WebApi> = { json_api: jsonApi, graphql };

export interface WebApiPair {
  api: WebApi;
  before: WebApiModel;
  after: WebApiModel;
}

const NO_API: WebApiModel = { domains: [], operations: [], types: [], gaps: new Map() };

/** Each web API that either version of a project has. */
export function webApiPairs(old: Project | undefined, now: Project | undefined): WebApiPair[] {
  return Object.values(WEB_APIS).flatMap((api) => {
    const mounted = [old, now].map((project) => (project ? mountedDomains(project, api) : []));
    // Unless both lists of served domains are known, every domain counts on both sides.
    const [was, is] = mounted.includes(undefined) ? [] : mounted;
    const before = old ? readWebApi(old, api, was) : NO_API;
    const after = now ? readWebApi(now, api, is) : NO_API;
    return before.operations.length + after.operations.length > 0 ? { api, before, after } : [];
  });
}

/** Leaves out the parts that the other version may lack only because it cannot be read in full. */
function comparable({ operations, types }: WebApiModel, other: WebApiModel): ApiPart[] {
  const others = new Set([...other.operations.map(({ part }) => part), ...other.types].map(partId));
  const kept = operations.filter(
    ({ part, declaredIn, domain }) =>
      others.has(partId(part)) || !(other.gaps.has(declaredIn) || other.gaps.has(domain)),
  );
  const isAllRead =
    kept.length === operations.length && other.operations.every(({ part }) => part.form);
  return [
    ...kept.map(({ part }) => part),
    ...types.filter((type) => isAllRead || others.has(partId(type))),
  ];
}

export function webApiChanges({ api, before, after }: WebApiPair): ApiChange<WebApiName>[] {
  const comparer = new Comparer(api.name, api.widenings);
  comparer.parts([], { parts: comparable(before, after) }, { parts: comparable(after, before) });
  const lastOf = ({ trail }: ApiChange<WebApiName>) => trail.at(-1);
  const changedFields = new Set(
    comparer.changes.map(lastOf).flatMap((part) => (part?.noun === "field" ? part.origin : [])),
  );
  // A field that a type lost or gained is reported once, and not again for each route that sends it.
  return comparer.changes.filter((change) => {
    const part = lastOf(change);
    return part?.noun !== "default field" || !changedFields.has(part.origin);
  });
}
