/** How a server's requests and replies differ from those of ash_typescript's. */
export interface Dialect {
  /** `flat` errors have one `field` and a finished message. `both` have `fields` and `path` as well. */
  errors: "detailed" | "flat" | "both";
  /** Validation succeeds whenever it ran, and says `valid`. It takes only creates and updates. */
  validatesWithVerdict: boolean;
  /** A mutation's metadata comes inside `data`, beside the record. */
  nestsMetadata: boolean;
  /** What a request gets without `metadataFields`: `always` ignores that parameter too. */
  sendsAllMetadata: "on mutations" | "by default" | "always";
  /** `field_names`, `argument_names` and their like change the keys on the wire. */
  appliesMappings: boolean;
  /** A key of a request is lowercased into an Elixir name, whatever the formatter. */
  lowercasesKeys: boolean;
  /** Calculations and aggregates can be selected. */
  loadsComputed: boolean;
  /** A selection can reach inside a field. Otherwise its name alone gets all of it. */
  selectsNested: boolean;
  /** The tenant comes from the request's body, and not from the connection. */
  readsTenant: boolean;
  /** A `filter` or `sort` that the action turns off is refused, and not passed over. */
  refusesDisabledOptions: boolean;
}

export const PLAIN_DIALECT: Dialect = {
  errors: "detailed",
  validatesWithVerdict: false,
  nestsMetadata: false,
  sendsAllMetadata: "on mutations",
  appliesMappings: true,
  lowercasesKeys: false,
  loadsComputed: true,
  selectsNested: true,
  readsTenant: true,
  refusesDisabledOptions: false,
};
