import { expect, test } from "vitest";
import { marketplacePage } from "../../scripts/marketplace-page.mjs";

const KEPT = "[Ash](https://ash-hq.org), [limits](#limits), `list[0](a)`";
const README = `See [\`check\`](docs/cli.md#check).\n\n![A fix](docs/images/fix.png)\n\n${KEPT}\n`;

test("without a public repository, a relative link is plain text and a picture is left out", () => {
  expect(marketplacePage(README)).toBe(`See \`check\`.\n\n${KEPT}\n`);
});

test.each([
  ["https://github.com/owner/lens", "https://github.com/owner/lens"],
  ["https://gitlab.com/owner/lens", "https://gitlab.com/owner/lens/-"],
])("with %s, both lead there", (repository, files) => {
  expect(marketplacePage(README, repository)).toBe(
    `See [\`check\`](${files}/blob/HEAD/docs/cli.md#check).\n\n![A fix](${files}/raw/HEAD/docs/images/fix.png)\n\n${KEPT}\n`,
  );
});
