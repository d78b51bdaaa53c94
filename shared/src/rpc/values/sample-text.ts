const FIRST_NAMES = "Alder Briar Cedar Dahlia Elm Fern Hazel Iris Juniper Laurel Maple Olive".split(
  " ",
);
const LAST_NAMES = "Brook Dale Field Glen Heath Hill Lake Marsh Moor Ridge Stone".split(" ");
const ADJECTIVES = "Amber Bright Compact Early Golden Modern Quiet Rapid Silver Steady Vivid".split(
  " ",
);
const NOUNS =
  "anchor beacon canvas compass garden harbour journal lantern meadow orchard summit window workshop".split(
    " ",
  );
const CITIES = "Lisbon Nairobi Osaka Oslo Toronto Valparaíso Wellington".split(" ");

const PERSON =
  /user|person|people|customer|agent|author|member|employee|contact|driver|profile|patient|student/i;

const nth = (words: string[], index: number) => words[index % words.length] ?? "";

/** Text that suits a field's name. Where a field is likely to be unique, the text differs for each index. */
export function sampleText(owner: string, field: string, index: number): string {
  const number = index + 1;
  const [first, last] = [nth(FIRST_NAMES, index), nth(LAST_NAMES, index)];
  const [adjective, noun] = [nth(ADJECTIVES, index), nth(NOUNS, index + owner.length)];
  const texts: [RegExp, string][] = [
    [/email/, `${first}.${last}${number}@example.com`.toLowerCase()],
    [/url|website|link|avatar|image/, `https://example.com/${noun}/${number}`],
    [/phone|mobile/, `+1 202 555 01${String(number % 100).padStart(2, "0")}`],
    [/password|secret|token|hash/, `sample-secret-${number}`],
    [/slug|handle|username|(^|_)key$/, `${adjective}-${noun}-${number}`.toLowerCase()],
    [/file/, `${noun}-${number}.png`],
    [/first_name|given_name/, first],
    [/last_name|surname|family_name/, last],
    [/postal|zip/, String(10_000 + ((number * 37) % 89_999))],
    [/city|town/, nth(CITIES, index)],
    [/country/, nth(["PT", "KE", "JP", "NO", "CA"], index)],
    [/currency/, nth(["USD", "EUR", "JPY"], index)],
    [/colou?r/, `#${((number * 2_654_435) % 0x1000000).toString(16).padStart(6, "0")}`],
    [/address|street|^line/, `${number} ${last} Road`],
    [
      /code|sku|number|(^|_)(id|ref|reference)$/,
      `${noun.slice(0, 3).toUpperCase()}-${1000 + number}`,
    ],
    [
      /body|text|description|content|note|comment|message|summary|reason|bio/,
      `The ${adjective.toLowerCase()} ${noun} needs another look.`,
    ],
  ];
  const fallback =
    field.includes("name") && PERSON.test(owner) ? `${first} ${last}` : `${adjective} ${noun}`;
  return texts.find(([pattern]) => pattern.test(field))?.[1] ?? fallback;
}
