import { isDeepStrictEqual } from "node:util";
import { expect, test } from "vitest";
import { serve } from "../support/backend";
import { conformanceApp, openWorkspace } from "../support/workspace";

test("each actor of guild gets the replies of the real server", async () => {
  const files = conformanceApp("guild");
  const seed = JSON.parse(files["expected/seed.json"]);
  const recorded = files["expected/policies.jsonl"]
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  const people = seed.Person.map(({ team_id, ...person }) => ({ ...person, teamId: team_id }));
  const server = serve(openWorkspace(files), {
    authorize: ({ headers }) => people.find(({ id }) => id === headers.person) ?? true,
  });
  expect(await server.plant(seed)).toEqual([]);

  const misses = [];
  for (const { actor, request, response } of recorded) {
    const sending = { policies: true, headers: { person: actor } };
    const { success, data, errors } = await server.send(request.action, request, sending);
    const got = success
      ? { data, success }
      : { success, errors: errors.map(({ type }) => ({ type })) };
    if (!isDeepStrictEqual(got, response))
      misses.push(JSON.stringify({ actor, request, response, got }));
  }
  expect(recorded).toHaveLength(321);
  expect(misses).toEqual([]);
});
