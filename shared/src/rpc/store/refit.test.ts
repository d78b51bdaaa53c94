import { expect, test } from "vitest";
import { openWorkspace } from "../../../../test/support/workspace";
import { Backend } from "../backend";

/** A project of resources, each given by its module and the name of its second attribute. */
const projectOf = (resources) =>
  openWorkspace({
    "lib/all.ex": Object.entries(resources)
      .map(
        ([module, attribute]) => `defmodule ${module} do
  use Ash.Resource, domain: nil
  attributes do
    uuid_primary_key :id
    attribute :${attribute}, :string, public?: true
  end
end
`,
      )
      .join(""),
  }).project;

async function sampled(resources) {
  const backend = new Backend(projectOf(resources));
  await backend.sample(2);
  return {
    ids: (module) => [...backend.store.rows(module)].map(({ id }) => id),
    async reload(changed) {
      const aside = await backend.reload(projectOf(changed));
      await backend.sample(2);
      return Object.fromEntries(aside);
    },
  };
}

test("a renamed module keeps its rows, and gets no second set of samples", async () => {
  const { ids, reload } = await sampled({ "App.Tag": "slug", "App.Note": "text" });
  const before = ids("App.Tag");
  expect(before).toHaveLength(2);
  expect(await reload({ "App.Label": "slug", "App.Note": "text" })).toEqual({});
  expect(ids("App.Label")).toEqual(before);
  expect(await reload({ "App.Tag": "slug", "App.Note": "text" })).toEqual({});
  expect(ids("App.Tag")).toEqual(before);
});

test("resources with the same attributes are told apart by the last part of their names", async () => {
  const { ids, reload } = await sampled({ "App.Tag": "name", "App.Team": "name" });
  const before = [ids("App.Tag"), ids("App.Team")];
  expect(await reload({ "Shop.Team": "name", "Shop.Tag": "name" })).toEqual({});
  expect([ids("Shop.Tag"), ids("Shop.Team")]).toEqual(before);
});

test("the rows of a resource that is gone are reported, and return with it", async () => {
  const { ids, reload } = await sampled({ "App.Tag": "slug" });
  const before = ids("App.Tag");
  expect(await reload({ "App.Note": "text" })).toEqual({ "App.Tag": 2 });
  expect(await reload({ "App.Note": "text", "App.Tag": "slug" })).toEqual({});
  expect(ids("App.Tag")).toEqual(before);
});
